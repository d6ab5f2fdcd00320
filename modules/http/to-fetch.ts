import { HOST, withTenure } from './client/host.ts';
import type { IHttpClient } from './client/types.ts';
import type { FetchRequestInit } from './types.ts';

const REQUEST_OPTIONS = [
  'method',
  'headers',
  'cache',
  'credentials',
  'integrity',
  'keepalive',
  'mode',
  'redirect',
  'referrer',
  'referrerPolicy',
] as const;

/** A `Request` has resolved a path against the page. This gives the path back, unless the URL is the client's own. */
function pathOf(url: string, client: IHttpClient): string {
  const page = globalThis.location?.origin;
  if (!url.startsWith(`${page}/`)) return url;
  const base = new URL(client.uri, page).href.replace(/\/?(\?.*)?$/, '/');
  return url.replace(/[?#]|$/, '/').startsWith(base) ? url : url.slice(page.length);
}

/**
 * A client as a function with the signature of `fetch`, for libraries that take one. Paths join the client's address,
 * and its tokens and handlers apply. Its selector does not.
 *
 * @example
 * const response = await toFetch(modules.http.createClient('orders'))('/orders/7', { method: 'DELETE' });
 */
export function toFetch(
  client: IHttpClient,
): (input: RequestInfo | URL, init?: Omit<FetchRequestInit, 'selector'>) => Promise<Response> {
  const selector = (response: Response): Response => response;
  return async (input, init) => {
    if (!(input instanceof Request)) return client.fetch(String(input), { ...init, selector });
    const host = HOST.get(client);
    const request = new Request(input, init);
    const options = Object.fromEntries(REQUEST_OPTIONS.map((name) => [name, request[name]]));
    const call = { ...init, ...options, selector, signal: withTenure(request.signal, host) };
    // A request's body is a stream, which could not be sent again after a 401.
    const body = await request.blob();
    // The client's address has to be known by now. If it cannot be found, the call fails in the usual way.
    await host?.locate?.().catch(() => {});
    return client.fetch(pathOf(request.url, client), { ...call, body: body.size ? body : null });
  };
}
