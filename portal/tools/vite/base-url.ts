import MagicString from 'magic-string';
import type { Plugin } from 'vite';
import { edited } from './edited.ts';

/** Takes the place of `import.meta.env.BASE_URL` until it is known which kind of bundle the code is in. */
const STAND_IN = '__PORTICO_BASE_URL__';
const WORKER_BASE = 'self.porticoBaseUrl';
/** How Vite begins the module that holds the text of an inline worker. */
const INLINE_WORKER = 'const jsContent = ';

function standInAs(expression: string): Plugin {
  return {
    name: 'portico-base-url',
    enforce: 'pre',
    renderChunk: (code, _chunk, { sourcemap }) =>
      edited(new MagicString(code).replaceAll(STAND_IN, expression), !!sourcemap),
  };
}

/**
 * Makes `BASE_URL` the folder of the build, which holds all its chunks. Vite's own is "./", which the browser would
 * resolve against the portal's page. Only `define` reaches every kind of module, and every way to read the value.
 */
export function baseUrlPlugin(): Plugin {
  return {
    ...standInAs('new URL(`./`, import.meta.url).href'),
    config: () => ({
      define: { 'import.meta.env.BASE_URL': STAND_IN },
      // A worker's bundle has no `import.meta`. For one in a file of its own, "./" is right.
      worker: { plugins: () => [standInAs(`(${WORKER_BASE} ?? "./")`)] },
    }),

    // An inline worker has no address, so the code that starts it writes the folder at the top of its text.
    transform(code, id) {
      if (!/[?&]inline\b/.test(id) || !code.includes(WORKER_BASE)) return undefined;
      const told = `${INLINE_WORKER}"${WORKER_BASE} = " + JSON.stringify(${STAND_IN}) + ";" + `;
      return edited(new MagicString(code).replace(INLINE_WORKER, told), true);
    },
  };
}
