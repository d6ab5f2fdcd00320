import { posix } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { portalFile } from './bundle.ts';

/** Code that many pages never run. Beside each file is a `.lazy` one with the same exports, which downloads it. */
export const SHELL_PARTS = ['context/line-search', 'context/static-client', 'http/client/follow-events'];

/** The shell looks a context up for its first screen, and many host pages never do. */
export const EMBED_PARTS = [...SHELL_PARTS, 'context/create-source'];

/**
 * Has a site download these parts of Portico's modules on demand. Any other bundle has them at hand, and so needs
 * none of the code for failed downloads, which is as large.
 */
export function splitModuleParts(parts: string[]): Plugin {
  const fileOf = (path: string): string => portalFile(`../modules/${path}`);
  const standIns = new Map(parts.map((path) => [fileOf(path), fileOf(`${path}.lazy`)]));
  return {
    name: 'portico-module-parts',
    enforce: 'pre',
    resolveId(id, importer = ''): string | undefined {
      const from = normalizePath(importer);
      const standIn = standIns.get(posix.join(posix.dirname(from), id));
      return standIn === from ? undefined : standIn;
    },
  };
}
