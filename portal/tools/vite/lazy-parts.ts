import { posix } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { portalFile } from './bundle.ts';

// Code that many pages never run. Beside each file is a `.lazy` one with the same exports, which downloads it.
// No part may hold another: the inner one would import the outer one's file, even after that had failed.
const COMMON_PARTS = [
  'modules/context/line-search',
  'modules/documents/json-fault',
  'modules/http/client/follow-events',
  'modules/http/client/progress',
  'modules/http/selectors/blob-selector',
  'portal/runtime/load/diagnose',
];

export const SHELL_PARTS = [
  ...COMMON_PARTS,
  'modules/context/static-client',
  'portal/shell/search/load-search',
];

/** The shell would need the last two for its first screen. */
export const EMBED_PARTS = [...COMMON_PARTS, 'modules/context/look-ups', 'portal/runtime/root/platform'];

/**
 * Has a site download these parts of Portico on demand. Any other bundle has them at hand, and so needs
 * none of the code for failed downloads, which is as large.
 */
export function lazyParts(parts: string[]): Plugin {
  const fileOf = (path: string): string => portalFile(`../${path}`);
  const standIns = new Map(parts.map((path) => [fileOf(path), fileOf(`${path}.lazy`)]));
  return {
    name: 'portico-lazy-parts',
    enforce: 'pre',
    resolveId(id, importer = ''): string | undefined {
      const from = normalizePath(importer);
      const standIn = standIns.get(posix.join(posix.dirname(from), id));
      return standIn === from ? undefined : standIn;
    },
  };
}
