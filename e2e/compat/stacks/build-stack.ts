// Builds one of ./apps twice: as a site of its own in <out>/plain, and for Portico in <out>/app.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'vite';
import { buildApp } from '../../../portal/tools/vite/index.ts';
import { ROOT } from '../../support/paths.ts';

const [name, out] = process.argv.slice(2);
const root = join(import.meta.dirname, 'apps', name.replace(/-shared$/, ''));
const [plain, app] = [join(out, 'plain'), join(out, 'app')];

const SHARED = {
  'material-shared': { '@material/web': ['@material/web/button/filled-button.js'] },
  'tailwind-shared': { react: ['react', 'react/jsx-runtime', 'react-dom', 'react-dom/client'] },
};

/** A build that was made without the plugin has its manifest written by its team. */
function writeManifest(fields: object) {
  const manifest = { appKey: name, displayName: name, build: { version: '1.0.0', ...fields } };
  writeFileSync(join(app, 'manifest.json'), JSON.stringify(manifest));
}

async function withVite() {
  const { paths } = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8')).compilerOptions;
  const alias = ['react', 'navigation'].map((part) => ({
    find: `portico-runtime/${part}`,
    replacement: join(ROOT, paths[`portico-runtime/${part}`][0]),
  }));
  const common = { logLevel: 'error', resolve: { alias, dedupe: ['react', 'react-dom'] } } as const;
  const input = join(root, existsSync(join(root, 'main.jsx')) ? 'main.jsx' : 'main.js');
  const output = { entryFileNames: 'main.js', assetFileNames: '[name][extname]' };
  await build({
    ...common,
    root,
    build: { outDir: plain, assetsDir: '', rolldownOptions: { input, output } },
  });
  await buildApp({ root, outDir: app, shared: SHARED[name], vite: common });
}

async function withWebpack() {
  const { default: webpack } = await import('webpack');
  const configs = await import('./apps/webpack/webpack.config.js');
  for (const [config, path] of [
    [configs.plain, plain],
    [configs.app, app],
  ]) {
    const stats = await promisify(webpack)({ ...config, output: { ...config.output, path } });
    if (stats.hasErrors()) throw new Error(stats.toString());
  }
  writeManifest({ entryPoint: 'app.js' });
}

function withAngular() {
  const ng = join(import.meta.dirname, 'node_modules/@angular/cli/bin/ng.js');
  const run = (base: string, ...args: string[]) =>
    execFileSync(process.execPath, [ng, 'build', '--output-path', base, ...args], {
      cwd: root,
      stdio: 'inherit',
    });
  run(join(out, 'ng-plain'));
  run(join(out, 'ng-app'), '--configuration', 'portico');
  renameSync(join(out, 'ng-plain/browser'), plain);
  renameSync(join(out, 'ng-app/browser'), app);
  writeManifest({ entryPoint: 'main.js', styles: ['styles.css'] });
}

if (name === 'webpack') await withWebpack();
else if (name === 'angular') withAngular();
else await withVite();
