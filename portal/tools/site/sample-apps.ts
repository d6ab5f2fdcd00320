import { existsSync, readdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { buildApp } from '../vite/build-app.ts';
import { pathOf, readServed, sendFile } from './static-files.ts';

/** Builds one sample app on its own, and gives its manifest as the feed at the site's root lists it. */
async function buildSample(root: string, name: string, site: string): Promise<AppManifest> {
  const folder = `bundles/${name}/`;
  const manifest = await buildApp({
    root: join(root, 'apps', name),
    outDir: join(site, folder),
    vite: { logLevel: 'warn', resolve: { tsconfigPaths: true } },
  });
  return {
    ...manifest,
    icon: manifest.icon && folder + manifest.icon,
    build: { ...manifest.build, assetPath: folder },
  };
}

async function buildSamples(root: string, site: string): Promise<void> {
  const names = readdirSync(join(root, 'apps')).filter((name) =>
    existsSync(join(root, 'apps', name, 'app.manifest.json')),
  );
  const feed = await Promise.all(names.map((name) => buildSample(root, name, site)));
  await writeFile(join(site, 'apps.json'), `${JSON.stringify(feed, null, 2)}\n`);
}

/** Builds the apps in `apps/` as a team would, in development too, and lists them in `apps.json`. */
export function sampleApps(): Plugin {
  let config: ResolvedConfig;
  return {
    name: 'portico-sample-apps',
    configResolved(resolved): void {
      config = resolved;
    },

    writeBundle: () => buildSamples(config.root, resolve(config.root, config.build.outDir)),

    configureServer(server): void {
      const site = join(config.cacheDir, `samples-${config.server.port}`);
      const rebuild = (): Promise<void> =>
        buildSamples(config.root, site).catch((error: unknown) => config.logger.error(String(error)));
      let built = rebuild();
      server.watcher.on('change', (file) => {
        if (relative(config.root, file).split(sep)[0] !== 'apps') return;
        built = built.then(rebuild).then(() => server.ws.send({ type: 'full-reload' }));
      });
      server.middlewares.use((request, response, next) => {
        const path = pathOf(request);
        if (path !== '/apps.json' && !path.startsWith('/bundles/')) return next();
        void built.then(async () => sendFile(response, path, await readServed(site, path)));
      });
    },
  };
}
