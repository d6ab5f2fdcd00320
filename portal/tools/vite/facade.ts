import { posix } from 'node:path';
import { minifySync, type Rolldown } from 'vite';
import { integrityOf } from './bundle.ts';
import { withInitialValues } from './registered-properties.ts';
import type { Sharing } from './sharing.ts';

/** Gives the app's element the styles that its code imports, and leaves the page's alone. */
function withStyles(css: string): string {
  return `
    const sheet = new CSSStyleSheet();
    const folder = new URL('.', import.meta.url).href.replace(/['()]/g, '\\\\$&');
    sheet.replaceSync(${JSON.stringify(withInitialValues(css))}.replace(/url\\((["']?)\\.\\//g, (_, quote) => 'url(' + quote + folder));
    export default class extends app.default {
      connectedCallback() {
        super.connectedCallback?.();
        const root = this.shadowRoot ?? this.getRootNode();
        if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets.push(sheet);
      }
    }`;
}

/**
 * A small entry in front of the app's main chunk. A retry imports the entry under a new URL, so a lazy
 * chunk that imported the entry back would run the app twice. It downloads the main chunk and the
 * libraries side by side, and checks the hash of each.
 */
export async function facadeFor(main: Rolldown.OutputChunk, sharing: Sharing, css: string): Promise<string> {
  if (css && !main.exports.includes('default')) {
    throw new Error(
      'The app imports CSS, but has no default export to apply it to. Export the element class as ' +
        'default, or import the CSS with "?inline" and adopt it.',
    );
  }
  const extra = { file: main.fileName, integrity: integrityOf(main.code) };
  const passed = ['default', 'configure'].filter((name) => main.exports.includes(name));
  const exports = passed.map((name) => {
    if (name !== 'default') return `export const ${name} = app.${name};`;
    return css ? withStyles(css) : 'export default app.default;';
  });
  const source = `
    await ${await sharing.loading(main.imports, 'index.js', extra)};
    const app = await import(${JSON.stringify(`./${posix.normalize(main.fileName)}`)});
    ${exports.join('\n')}`;
  return minifySync('index.js', source, { module: true }).code;
}
