import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import type { Plugin, PreviewServer, ViteDevServer } from 'vite';
import { readCacheRules } from './cache-rules.ts';
import { startLocalBackend } from './local-backend.ts';
import { pathOf, sendFile } from './static-files.ts';

/** The second origin is on the port after the portal's, or on any if that is 0. */
async function attach(server: ViteDevServer | PreviewServer, wantedPort = 5173): Promise<void> {
  const port = (): number => (server.httpServer?.address() as AddressInfo | undefined)?.port ?? wantedPort;
  const backend = await startLocalBackend(port, wantedPort && wantedPort + 1);
  server.middlewares.use((request, response, next) => backend.handle(request, response, next));
  server.httpServer?.once('close', () => void backend.close());
  server.printUrls = () => {
    server.config.logger.info(`  Portal:         http://localhost:${port()}/`);
    server.config.logger.info(`  Existing page:  http://localhost:${backend.hostPort}/existing-page/`);
  };
}

/** As the manual asks of a server. A missing file is a 404, or browsers would keep the page in its place. */
function sendCacheHeaders({ middlewares, config }: PreviewServer): void {
  const cacheControlOf = readCacheRules();
  const site = resolve(config.root, config.build.outDir);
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
    configureServer: (server) => attach(server, server.config.server.port),
    async configurePreviewServer(server): Promise<void> {
      await attach(server, server.config.preview.port);
      sendCacheHeaders(server);
    },
  };
}
