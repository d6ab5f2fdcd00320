import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { type LocalBackend, startLocalBackend } from '../../portal/dev/site/local-backend.ts';
import { listen, pathOf, readServed, sendFile } from '../../portal/dev/site/static-files.ts';
import { builtSite, prepared, ROOT } from './paths.ts';

export const STRICT_POLICY = [
  "default-src 'self' http://localhost:* http://127.0.0.1:* ws://127.0.0.1:*",
  "img-src 'self' http://localhost:* http://127.0.0.1:* data:",
  "require-trusted-types-for 'script'",
  "trusted-types lit-html 'allow-duplicates'",
].join('; ');

/** Text, bytes, an object to send as JSON, `null` for a 404, or a handler. */
export type Served =
  string | Buffer | object | null | ((request: IncomingMessage, response: ServerResponse) => unknown);

export interface SiteOptions {
  /** Replaces `/portal.config.json`. */
  config?: Served;
  files?: Record<string, Served>;
  /** Serves everything under this path alone, and edits the page's `<base href>` to match. */
  base?: string;
  /** Adds the local services, sign-in, and the existing page's origin. */
  services?: boolean;
  /** The Content Security Policy. Default: the strict one. */
  policy?: string | false;
}

export interface Site {
  /** With no slash at the end. */
  url: string;
  /** The origin of the sample existing page, if `services` is on. */
  hostUrl: string;
  /** May be changed while the test runs. */
  files: Record<string, Served>;
  /** The path and query of each request so far. */
  requests: string[];
  close(): Promise<void>;
}

/** A TypeScript fixture as it has been bundled, or any other as it is. */
async function readFixture(path: string) {
  return (await readServed(prepared(), path)) ?? readServed(join(ROOT, 'e2e/support'), path);
}

/** The built site's page, as it is built for a portal with no platform file. */
export const withoutPlatform = (page: string) => page.replace(/<link [^>]*href="platform\.js">/, '');

/** Serves the built site, `e2e/support/fixtures/` at `/fixtures/`, and whatever the test puts in their place. */
export async function startSite({
  config,
  files = {},
  base = '/',
  services,
  policy = STRICT_POLICY,
}: SiteOptions = {}): Promise<Site> {
  const requests: string[] = [];
  let backend: LocalBackend | undefined;
  if (config !== undefined) files['/portal.config.json'] = config;

  async function serve(request: IncomingMessage, response: ServerResponse) {
    if (!pathOf(request).startsWith(base)) return sendFile(response, '', undefined);
    const path = pathOf(request).slice(base.length - 1);
    const given = files[path];
    if (policy) response.setHeader('content-security-policy', policy);
    response.setHeader('access-control-allow-origin', '*');
    if (typeof given === 'function') return given(request, response);
    if (given === null) return sendFile(response, path, undefined);
    if (typeof given === 'string' || Buffer.isBuffer(given)) return sendFile(response, path, given);
    if (given) return sendFile(response, '.x.json', JSON.stringify(given));
    if (path.startsWith('/fixtures/')) return sendFile(response, path, await readFixture(path));
    const file = await readServed(builtSite(), path);
    const deepLink = path === '/' || (!file && (path.startsWith('/apps/') || !extname(path)));
    if (!deepLink) return sendFile(response, path, file);
    const built = String(await readServed(builtSite(), '/'));
    const hasPlatform = config === undefined || Object(config).platform;
    const index = (files['/'] as string | undefined) ?? (hasPlatform ? built : withoutPlatform(built));
    sendFile(response, '/', index.replace('<base href="/"', `<base href="${base}"`));
  }

  const server = await listen(0, (request, response) => {
    requests.push(request.url as string);
    if (!backend || pathOf(request) in files) return serve(request, response);
    return backend.handle(request, response, () => void serve(request, response));
  });
  if (services) backend = await startLocalBackend(() => server.port);
  return {
    url: `http://localhost:${server.port}`,
    hostUrl: `http://localhost:${backend?.hostPort}`,
    files,
    requests,
    async close() {
      await Promise.all([server.close(), backend?.close()]);
    },
  };
}
