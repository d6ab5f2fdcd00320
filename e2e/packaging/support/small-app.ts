import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/paths.ts';
import { write } from './index.ts';

export const DOT = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><circle r="4"/></svg>';

/** An element that shows `text`, its route and its context. */
export const plain = (text, imports = '') => `${imports}
export default class extends HTMLElement {
  connectedCallback() {
    const { context, navigation } = this.modules;
    const line = this.attachShadow({ mode: 'open' }).appendChild(document.createElement('p'));
    const show = () => (line.textContent = \`${text} \${navigation.path.pathname} \${context.currentContext?.title}\`);
    context.currentContext$.subscribe(show);
    navigation.state$.subscribe(show);
  }
}`;

/** Makes a folder an app, with the checkout's packages. */
export function app(folder, files, manifest = {}) {
  const build = { version: '1.0.0', entryPoint: 'index.ts' };
  write(folder, {
    'app.manifest.json': { appKey: 'diary', displayName: 'Diary', build, ...manifest },
    // Not in the checkout's node_modules, which tests share.
    'vite.config.mjs': "export default { cacheDir: 'cache/node_modules/.vite' };",
    ...files,
  });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}
