import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createLocalServices } from '../services/index.ts';
import { PERMITS_FOLDER, permitsManifest, PermitsSite } from '../services/permits/index.ts';
import { listen, pathOf, readServed, sendFile } from './static-files.ts';

const PUBLIC = fileURLToPath(new URL('../../../public', import.meta.url));
const APPS = fileURLToPath(new URL('../../../apps', import.meta.url));
const HOSTNAMES = ['localhost', '127.0.0.1'];

export interface LocalBackend {
  /** The port of the second origin, which serves the sample existing page and Permits. */
  hostPort: number;
  /** The manifest of Permits. No build lists it, since a deployed site has no such server. */
  permitsFor(request: IncomingMessage): object;
  handle(request: IncomingMessage, response: ServerResponse, next: () => void): void;
  close(): Promise<void>;
}

function hostnameOf(request: IncomingMessage): string {
  return HOSTNAMES.find((name) => request.headers.host?.startsWith(`${name}:`)) ?? 'localhost';
}

/** The sample page as another site would serve it: with the portal's address in its script tag. */
async function serveExistingPage(
  request: IncomingMessage,
  response: ServerResponse,
  portal: string,
): Promise<void> {
  const path = pathOf(request);
  const moved = { '/': '/existing-page/', '/auth-redirect.js': `${portal}/auth-redirect.js` }[path];
  if (moved) return void response.writeHead(302, { location: moved }).end();
  const file = await readServed(PUBLIC, path);
  const isPage = path.startsWith('/existing-page/') && /(\/|\.html)$/.test(path);
  const body = isPage
    ? file?.toString().replace(/"\.\.\/(embed\.js|portal\.config\.json)"/g, `"${portal}/$1"`)
    : file;
  sendFile(response, path, body);
}

/**
 * Everything beside the portal's own files: the local services, sign-in, and the second origin.
 * `portalPort` is a function, since the portal's server may not be listening yet.
 */
export async function startLocalBackend(portalPort: () => number, wantedHostPort = 0): Promise<LocalBackend> {
  const originFor = (request: IncomingMessage): string => `http://${hostnameOf(request)}:${portalPort()}`;
  let permits: PermitsSite | undefined;
  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = pathOf(request);
    if (!path.startsWith(PERMITS_FOLDER)) return serveExistingPage(request, response, originFor(request));
    if (extname(path)) return sendFile(response, path, await readServed(APPS, path));
    return (permits ??= new PermitsSite()).handle(request, response, originFor(request));
  }
  const host = await listen(wantedHostPort, serve).catch(() => listen(0, serve));
  // Besides the second origin, `portico dev` signs in here, from whichever port it has.
  const hostOrigins = HOSTNAMES.map((name) => `http://${name}:*`);

  // The issuer is part of each token, so each name for loopback gets services of its own.
  const services = new Map<string, ReturnType<typeof createLocalServices>>();
  return {
    hostPort: host.port,
    permitsFor: (request) => permitsManifest(`http://${hostnameOf(request)}:${host.port}`),
    handle(request, response, next): void {
      const origin = originFor(request);
      if (!services.has(origin)) services.set(origin, createLocalServices({ origin, hostOrigins }));
      services.get(origin)?.handle(request, response, next);
    },
    async close(): Promise<void> {
      for (const running of services.values()) running.close();
      await host.close();
    },
  };
}
