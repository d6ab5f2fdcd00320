import { posix } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { portalFile } from './bundle.ts';

const PARTS_ID = '\0portico-module-parts';

/** What the modules' parts.ts export: the file that each function gives, and what an error calls it. */
const PARTS = {
  loadLineSearch: ['context/line-search', 'its support for context levels'],
  loadRestClient: ['context/rest-client', 'its client for the context service'],
  loadStaticClient: ['context/static-client', 'the context search'],
  loadStreamReader: ['http/client/follow-events', 'its reader of event streams'],
} as const;

const moduleFile = (path: string): string => portalFile(`../modules/${path}`);
const quoted = JSON.stringify;

function partsSource(atHand: string[]): string {
  const parts = Object.entries(PARTS).map(([name, [path, label]]) => {
    const file = quoted(moduleFile(path));
    return atHand.includes(name)
      ? `import * as ${name}Part from ${file}; export const ${name} = async () => ${name}Part;`
      : `export const ${name} = lazyPart(${quoted(label)}, () => import(${file}));`;
  });
  return [`import { lazyPart } from ${quoted(moduleFile('support/lazy-part'))};`, ...parts].join('\n');
}

/** Has a site download on demand the parts of Portico's modules that many portals never run. */
export function splitModuleParts(...atHand: (keyof typeof PARTS)[]): Plugin {
  const replaced = ['context/parts', 'http/parts'].map(moduleFile);
  return {
    name: 'portico-module-parts',
    enforce: 'pre',
    resolveId: (id, importer = '') =>
      replaced.includes(posix.join(posix.dirname(normalizePath(importer)), id)) ? PARTS_ID : undefined,
    load: (id) => (id === PARTS_ID ? partsSource(atHand) : undefined),
  };
}
