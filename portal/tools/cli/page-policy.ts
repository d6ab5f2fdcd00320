export type Directive = 'connect-src' | 'script-src' | 'frame-src';

/** One policy: the sources of each of its directives. */
type Policy = Map<string, string[]>;

/** A header may hold several policies, and each must allow an address. */
function policiesIn(header: string): Policy[] {
  return header.split(',').map((policy) => {
    const directives = policy.split(';').map((directive) => directive.trim().toLowerCase().split(/\s+/));
    // Browsers take the first of two directives with one name.
    return new Map(directives.reverse().map(([name = '', ...sources]) => [name, sources]));
  });
}

/** Generous with ports, paths and schemes, so that a warning is never a false one. */
function mayAllow(source: string, { hostname, origin }: URL, pageOrigin: string): boolean {
  if (source === "'self'") return origin === pageOrigin;
  if (source === "'strict-dynamic'" || /^https?:$/.test(source)) return true;
  const host = /^(?:\w+:\/\/)?(\[.*]|[^/:]+)/.exec(source)?.[1] ?? '';
  return host.startsWith('*') ? hostname.endsWith(host.slice(1)) : host === hostname;
}

/** Strict with ports and schemes, since a framed app often differs from its portal in nothing else. */
function allowsOrigin(source: string, url: URL, pageOrigin: string): boolean {
  if (source === '*') return true;
  if (!mayAllow(source, url, pageOrigin)) return false;
  if (source.startsWith('https:') && url.protocol !== 'https:') return false;
  if (source === "'self'" || source.endsWith(':')) return true;
  const usual = url.protocol === 'https:' ? '443' : '80';
  const port = /:(\d+|\*)(\/|$)/.exec(source)?.[1] ?? usual;
  return port === '*' || port === (url.port || usual);
}

/** The header by which a page on `pageOrigin` refuses to be framed by the portal, if it does. */
export function framingRefusal(
  headers: Headers,
  pageOrigin: string,
  portalOrigin: string,
): string | undefined {
  const lists = policiesIn(headers.get('content-security-policy') ?? '')
    .map((policy) => policy.get('frame-ancestors'))
    .filter((sources) => sources !== undefined);
  const portal = new URL(portalOrigin);
  const refusing = lists.find((sources) => !sources.some((each) => allowsOrigin(each, portal, pageOrigin)));
  if (refusing) return `Content-Security-Policy: frame-ancestors ${refusing.join(' ')}`;
  // Browsers ignore the older header where the newer one speaks, and ignore its ALLOW-FROM everywhere.
  const older = lists.length === 0 ? (headers.get('x-frame-options') ?? '') : '';
  const values = older.toLowerCase().split(/\s*,\s*/);
  const refuses = values.includes('deny') || (values.includes('sameorigin') && pageOrigin !== portalOrigin);
  return refuses ? `X-Frame-Options: ${older}` : undefined;
}

/** The Content Security Policy that a portal's server sends with its files. */
export class PagePolicy {
  readonly #pageOrigin: string;
  readonly #policies: Policy[];

  constructor(header: string, pageOrigin: string) {
    this.#pageOrigin = pageOrigin;
    this.#policies = policiesIn(header);
  }

  /** Why the page could not use an address, if it could not. */
  problemWith(address: string, directive: Directive): string | undefined {
    const url = new URL(address);
    const isFrame = directive === 'frame-src';
    const allows = isFrame ? allowsOrigin : mayAllow;
    const blocks = this.#policies.some((policy) => {
      const fallback = isFrame ? policy.get('child-src') : undefined;
      const sources = policy.get(directive) ?? fallback ?? policy.get('default-src');
      return sources && !sources.some((source) => allows(source, url, this.#pageOrigin));
    });
    if (!blocks) return undefined;
    return `The portal's Content Security Policy blocks ${url.origin}. Add that origin to its ${directive}.`;
  }
}
