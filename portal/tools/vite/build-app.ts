import { build, type InlineConfig, mergeConfig, type Plugin, type Rolldown } from 'vite';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { BUILT_MANIFEST } from './build-plugin.ts';
import { contentOf, type Output } from './bundle.ts';
import { portico, type PorticoOptions } from './plugin.ts';

export interface BuildAppOptions extends PorticoOptions {
  /** The folder that holds `app.manifest.json`. */
  root: string;
  /** Files that are already there stay, unless `vite.build.emptyOutDir` is set. */
  outDir: string;
  /** Builds again on each change, until `signal` aborts. */
  watch?: boolean;
  signal?: AbortSignal;
  /** Merged over the project's own Vite config. */
  vite?: InlineConfig;
}

/** Builds an app. Resolves to its manifest, with URLs relative to `outDir`, once the first build is written. */
export function buildApp({
  root,
  outDir,
  watch,
  signal,
  vite = {},
  ...options
}: BuildAppOptions): Promise<AppManifest> {
  return new Promise((resolve, reject) => {
    const report: Plugin = {
      name: 'portico-report',
      writeBundle(_options, bundle): void {
        resolve(JSON.parse(String(contentOf(bundle[BUILT_MANIFEST] as Output[number]))) as AppManifest);
      },
    };
    const config: InlineConfig = {
      root,
      plugins: [portico(options), report],
      build: { outDir, emptyOutDir: false, watch: watch ? {} : null },
    };
    build(mergeConfig(config, vite)).then((result) => {
      if (!watch) return;
      const stop = (): void => void (result as Rolldown.RolldownWatcher).close();
      if (signal?.aborted) stop();
      signal?.addEventListener('abort', stop);
    }, reject);
  });
}
