import type { ProxyOptions } from 'vite';

/** The pages that Vite itself trusts with source files. */
export const LOCAL_ORIGINS = /^https?:\/\/(([^:]+\.)?localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/** Tells a URL from a file's path. */
export function isWebAddress(given: string): boolean {
  return /^https?:/i.test(given);
}

export function webAddress(given: string, setting: string, example: string): URL {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (url && ['http:', 'https:'].includes(url.protocol) && !url.host.includes('*')) return url;
  throw new Error(`${setting} should be an http or https address, such as ${example}, but is "${given}".`);
}

/** Takes any address in a portal, since that is what people copy from the browser. */
export function originOf(address: string): string {
  return webAddress(address, 'An origin to allow', 'https://portal.example').origin;
}

/** Vite's rule for passing requests on, with their tokens, cookies and WebSockets. */
export function proxyTo(origin: string, rewrite: (url: string) => string): ProxyOptions {
  return { target: origin, rewrite, changeOrigin: true, ws: true, cookieDomainRewrite: '' };
}

/** Vite's rules for a map from paths to servers. A path in a server's address takes the place of the local one. */
export function proxyRules(servers: Record<string, string>): Record<string, ProxyOptions> {
  const rules = Object.entries(servers).map(([given, server]): [string, ProxyOptions] => {
    const path = given.replace(/\/$/, '');
    if (!/^(\/[\w.~-]+)+$/.test(path) || /^\/apps(\/|$)/.test(path)) {
      throw new Error(
        `"${given}" cannot be proxied. Give a path such as /api, outside the portal's own /apps.`,
      );
    }
    const { origin, pathname } = webAddress(server, `The proxy for ${path}`, 'https://api.example');
    const remotePath = server.endsWith('/') || pathname !== '/' ? pathname.replace(/\/$/, '') : path;
    const rewrite = (url: string): string => (remotePath + url.slice(path.length)).replace(/^(?!\/)/, '/');
    return [`^${path.replaceAll('.', '\\.')}([/?]|$)`, proxyTo(origin, rewrite)];
  });
  return Object.fromEntries(rules);
}
