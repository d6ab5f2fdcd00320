import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { build } from 'vite';
import { create } from '../../portal/tools/cli/create.ts';
import { buildApp } from '../../portal/tools/vite/build-app.ts';
import { conditions, contentOf, type Output } from '../../portal/tools/vite/bundle.ts';
import { builtApp, deploy } from '../support/built-apps.ts';
import { ROOT } from '../support/paths.ts';
import type { Files } from './server.ts';

export const BENCH = join(ROOT, 'e2e/bench');

/** One production build of all workloads. A library gets chunks of its own, so a page loads only its side. */
export async function buildWorkloads(): Promise<Files> {
  const folder = join(BENCH, 'workloads');
  const sources = readdirSync(folder).filter((name) => name.endsWith('.ts'));
  const result = await build({
    configFile: false,
    logLevel: 'error',
    root: BENCH,
    publicDir: false,
    resolve: { conditions },
    build: {
      write: false,
      modulePreload: false,
      rolldownOptions: {
        input: Object.fromEntries(sources.map((name) => [basename(name, '.ts'), join(folder, name)])),
        preserveEntrySignatures: 'allow-extension',
        output: { entryFileNames: '[name].js' },
      },
    },
  });
  const { output } = result as { output: Output };
  return Object.fromEntries(output.map((file) => [`/${file.fileName}`, Buffer.from(contentOf(file))]));
}

/** The package's entry points, mapped to their sources. */
function entryAliases() {
  const { paths } = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8')).compilerOptions;
  return Object.entries<[string]>(paths).map(([name, [source]]) => ({
    find: new RegExp(`^${name}$`),
    replacement: join(ROOT, source),
  }));
}

/** What `portico create app` writes, built by the Vite plugin: a Lit app that shows the current project. */
export async function buildScaffoldedApp(outDir: string) {
  const cwd = mkdtempSync(join(tmpdir(), 'portico-bench-'));
  const root = join(cwd, 'sample');
  try {
    await create.run(['app', root], { from: ROOT }, { cwd, print() {}, warn: console.error });
    symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
    await buildApp({ root, outDir, vite: { logLevel: 'warn', resolve: { alias: entryAliases() } } });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export type SampleApp = ReturnType<typeof scaffoldedApp>;

/** That app, once it has been built, as a site serves it. */
export function scaffoldedApp() {
  const { apps, files } = deploy({ sample: builtApp('scaffolded') });
  return { manifest: apps[0], files: files as Files };
}
