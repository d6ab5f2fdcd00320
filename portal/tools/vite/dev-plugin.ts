import { existsSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, resolve } from 'node:path';
import type { Plugin, ViteDevServer } from 'vite';
import { BUILT_MANIFEST } from './build-plugin.ts';
import { DevBuild } from './dev-build.ts';
import { buildPortal, type Files, PORTAL_PAGE } from './dev-portal.ts';

export interface DevPluginOptions {
  /** Settings for the local portal, from the project's root. Default: `portal.config.json`, if it is there. */
  portal?: string;
}

/** Those that a browser will not work out from the content. */
const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

function send(response: ServerResponse, path: string, body: string | Uint8Array, status = 200): true {
  const type = CONTENT_TYPES[extname(path)] ?? 'application/octet-stream';
  response.writeHead(status, { 'content-type': type, 'cache-control': 'no-store' }).end(body);
  return true;
}

async function serve(
  request: IncomingMessage,
  response: ServerResponse,
  build: DevBuild,
  portal: Promise<Files>,
): Promise<boolean> {
  const { pathname } = new URL(`http://localhost${request.url}`);
  const path = pathname.replace(/(%[\da-f]{2})+/gi, (escaped) =>
    Buffer.from(escaped.replaceAll('%', ''), 'hex').toString(),
  );
  const [{ app, failure }, portalFiles] = await Promise.all([build.state, portal]);

  const built = app?.files.get(path);
  if (built !== undefined) {
    // A deployed portal may load the app from here. Source maps are not for other origins.
    if (!path.endsWith('.map')) response.setHeader('access-control-allow-origin', '*');
    return send(response, path, built);
  }
  if (path === '/portal.config.json' && app) return send(response, path, app.portalConfig);
  if (['/portal.config.json', `/${BUILT_MANIFEST}`].includes(path))
    return send(response, '', failure ?? '', 503);
  const own = portalFiles.get(path);
  if (own !== undefined) return send(response, path, own);
  const isPage = path === '/' || path.startsWith('/apps/');
  return isPage && send(response, 'index.html', PORTAL_PAGE);
}

function printUrls({ config, resolvedUrls }: ViteDevServer, appKey?: string): void {
  for (const url of [...(resolvedUrls?.local ?? []), ...(resolvedUrls?.network ?? [])]) {
    config.logger.info(`  Portal:    ${url}${appKey ? `apps/${appKey}/` : ''}`);
    config.logger.info(`  Manifest:  ${url}${BUILT_MANIFEST}`);
  }
}

/** Runs the app in a local portal. A change reloads the page, whose URL holds the route and the context. */
export function devPlugin(options: DevPluginOptions): Plugin {
  return {
    name: 'portico-dev',
    config: ({ server }) => ({
      base: '/',
      appType: 'custom',
      optimizeDeps: { noDiscovery: true },
      server: { host: server?.host ?? '127.0.0.1' },
    }),
    configureServer(server): void {
      // Vitest starts a server of this kind too, and wants no portal.
      if (server.config.server.middlewareMode || server.config.mode === 'test') return;
      const { root } = server.config;
      const configFile = resolve(root, options.portal ?? 'portal.config.json');
      if (options.portal && !existsSync(configFile)) {
        throw new Error(`${configFile} does not exist. Correct the path to the local portal's config.`);
      }
      const build = new DevBuild(server, configFile);
      const portal = buildPortal(root);
      portal.catch((error: unknown) => server.config.logger.error(String(error)));
      server.watcher.add(configFile);
      server.printUrls = () => void build.state.then(({ app }) => printUrls(server, app?.manifest.appKey));
      server.middlewares.use((request, response, next) => {
        serve(request, response, build, portal).then((served) => served || next(), next);
      });
    },
  };
}
