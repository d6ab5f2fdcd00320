import { resolve } from 'node:path';
import { build, type InlineConfig, mergeConfig, type Plugin, type Rolldown } from 'vite';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { abortable } from '../../../modules/support/async.ts';
import { isSite } from '../releases/page-manifest.ts';
import { contentOf, type Output } from './bundle.ts';
import { portico, type PorticoOptions } from './plugin.ts';
import { BUILT_MANIFEST, manifestIfValid, SOURCE_MANIFEST, SPARE_MANIFEST } from './source-manifest.ts';

/** What `buildApp` builds and where it writes, beside the options of `portico()`. */
export interface BuildAppOptions extends PorticoOptions {
  /** The folder that holds `app.manifest.json`. */
  root: string;
  /** The folder to write to. Files that are already there stay, unless `vite.build.emptyOutDir` is set. */
  outDir: string;
  /** Builds again on each change, until `signal` aborts. */
  watch?: boolean;
  /** Ends a watch. */
  signal?: AbortSignal;
  /** Merged over the project's own Vite config. */
  vite?: InlineConfig;
}

/**
 * Builds an app. Resolves to its manifest, with URLs relative to `outDir`, once the first build is written.
 *
 * @example
 * const manifest = await buildApp({ root: 'apps/orders', outDir: 'dist' });
 */
export async function buildApp({
  root,
  outDir,
  watch,
  signal,
  vite = {},
  ...options
}: BuildAppOptions): Promise<AppManifest> {
  const { manifest } = manifestIfValid(resolve(root, options.manifest ?? SOURCE_MANIFEST)) ?? {};
  if (manifest && isSite(manifest)) {
    throw new Error(
      `"${manifest.appKey}" is the site at ${manifest.build.entryPoint}, so Portico has nothing to build. Build ` +
        'and deploy it with its own tools. "portico publish" releases its manifest alone.',
    );
  }
  const report: Plugin = { name: 'portico-report' };
  const written = new Promise<AppManifest>((onWritten) => {
    report.writeBundle = (_options, bundle): void => {
      const file = (bundle[SPARE_MANIFEST] ?? bundle[BUILT_MANIFEST]) as Output[number];
      onWritten(JSON.parse(String(contentOf(file))) as AppManifest);
    };
  });
  const config: InlineConfig = {
    root,
    plugins: [portico(options), report],
    build: { outDir, write: true, emptyOutDir: false, watch: watch ? {} : null },
  };
  const result = await build(mergeConfig(config, vite));
  if (!watch) return written;
  const stop = (): void => void (result as Rolldown.RolldownWatcher).close();
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  return abortable(written, signal);
}
