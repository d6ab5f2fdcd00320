import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import type { Plugin, PreviewServer, ViteDevServer } from 'vite';
import { readCacheRules } from './cache-rules.ts';
import { startLocalBackend } from './local-backend.ts';
import { CONFIG_PATH, configWith } from './local-config.ts';
import { LOCAL_FEED } from './local-store.ts';
import { pathOf, sendFile } from './static-files.ts';

interface Setting {
  wantedPort: number | undefined;
  /** Where the portal's config is. */
  folder: string;
  /** What to list besides the config's apps and Permits. */
  feeds: string[];
}

/** The second origin is on the port after the portal's, or on any if that is 0. */
async function attach(server: ViteDevServer | PreviewServer, setting: Setting): Promise<void> {
  const { wantedPort = 5173, folder, feeds } = setting;
  const port = (): number => (server.httpServer?.address() as AddressInfo | undefined)?.port ?? wantedPort;
  const backend = await startLocalBackend(port, wantedPort && wantedPort + 1);
  server.middlewares.use((request, response, next) => {
    if (pathOf(request) !== CONFIG_PATH) return backend.handle(request, response, next);
    response.setHeader('Cache-Control', 'no-cache');
    configWith(folder, [backend.permitsFor(request), ...feeds]).then(
      (config) => sendFile(response, CONFIG_PATH, config),
      () => next(),
    );
  });
  server.httpServer?.once('close', () => void backend.close());
  server.printUrls = () => {
    server.config.logger.info(`  Portal:         http://localhost:${port()}/`);
    server.config.logger.info(`  Existing page:  http://localhost:${backend.hostPort}/existing-page/`);
  };
}

/** As the manual asks of a server. A missing file is a 404, or browsers would keep the page in its place. */
function sendCacheHeaders({ middlewares }: PreviewServer, site: string): void {
  const cacheControlOf = readCacheRules();
  middlewares.use((request, response, next) => {
    const path = pathOf(request);
    const header = cacheControlOf(path);
    if (header !== 'no-cache' && !existsSync(join(site, unescape(path))))
      return sendFile(response, path, undefined);
    response.setHeader('Cache-Control', header);
    next();
  });
}

/** Runs the local services beside the development server and the preview. They are never built. */
export function localPortal(): Plugin {
  return {
    name: 'portico-local-portal',
    configureServer(server): Promise<void> {
      const { config } = server;
      return attach(server, {
        wantedPort: config.server.port,
        folder: config.publicDir,
        feeds: [LOCAL_FEED],
      });
    },
    async configurePreviewServer(server): Promise<void> {
      const { root, build, preview } = server.config;
      const folder = resolve(root, build.outDir);
      await attach(server, { wantedPort: preview.port, folder, feeds: [] });
      sendCacheHeaders(server, folder);
    },
  };
}
