import { join } from 'node:path';
import { buildScaffoldedApp } from '../bench/bundles.ts';
import { modulesSize } from '../bench/sizes.ts';
import { buildApp, prepare, write } from '../support/build.ts';

const KIT = 'e2e/support/fixtures/kit';

for (const [name, options] of Object.entries({
  lazy: {},
  libraries: {},
  react: { shared: { react: ['react', 'react/jsx-runtime', 'react-dom', 'react-dom/client'] } },
  vue: {},
})) {
  prepare(`apps/${name}`, (folder) => buildApp(join(KIT, name), folder, options));
}

prepare('apps/next-rxjs', async (folder) => {
  const root = `${folder}-source`;
  write(root, {
    'app.manifest.json': {
      appKey: 'next',
      displayName: 'Next',
      build: { version: '1.0.0', entryPoint: 'index.js' },
    },
    'index.js': `import { of } from 'rxjs';
      export default class extends HTMLElement { connectedCallback() { this.textContent = of(); } }`,
    'node_modules/rxjs/package.json': { name: 'rxjs', version: '99.0.0', type: 'module' },
    'node_modules/rxjs/index.js': "export const of = () => 'From a made-up RxJS 99';",
    'node_modules/rxjs/operators.js': 'export {};',
  });
  await buildApp(root, folder);
});

prepare('apps/scaffolded', buildScaffoldedApp);

prepare('sizes', async (folder) => write(folder, { 'modules.json': String(await modulesSize()) }));
