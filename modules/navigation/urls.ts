import type { Path, To } from './types.ts';

/** Stands in for the page's origin where there is none, and while a path is resolved on its own. */
const NO_ORIGIN = 'http://portico.invalid';

/** A basename as URLs spell it, with no slash at the end, so that `/` is the empty string. */
export function toPrefix(basename: string): string {
  return basename === '/' ? '' : new URL(basename, NO_ORIGIN).pathname.replace(/\/+$/, '');
}

/** The folder that `<base href>` names, if it is on this origin. */
export function pageBasename(): string {
  const base = new URL(document.baseURI);
  return document.querySelector('base[href]') && sameSite(base, location)
    ? base.pathname.replace(/[^/]*$/, '')
    : '/';
}

export function memoryUrl(prefix: string): URL {
  const origin = globalThis.location?.origin;
  return new URL(`${origin?.startsWith('http') ? origin : NO_ORIGIN}${prefix}/`);
}

/** Unlike a comparison of origins, this tells a `blob:` URL from the page that made it. */
export function sameSite(a: URL, b: URL | Location): boolean {
  return a.protocol === b.protocol && a.host === b.host;
}

/** The pathname of `url` below `prefix`, if it is below it. */
export function within(prefix: string, { pathname }: URL): string | undefined {
  return `${pathname}/`.startsWith(`${prefix}/`) ? pathname.slice(prefix.length) || '/' : undefined;
}

/** Resolves `to` from the local path `from`. No number of `..` leads out, as the prefix is added last. */
export function resolve(to: To, from: Path, localize: (pathname: string) => string, page: URL): URL {
  let target = new URL(NO_ORIGIN + from.pathname + from.search);
  if (typeof to === 'string' || to instanceof URL) {
    target = new URL(to, target);
    const whole = URL.canParse(to) || target.origin !== NO_ORIGIN;
    if (whole && sameSite(target, page)) return target;
    if (whole) throw new TypeError(`Cannot route to "${to}", which is on another origin. Use a link.`);
  } else {
    const { pathname = '', search = '', hash = '' } = to;
    if (pathname)
      target.pathname = pathname.startsWith('/') ? pathname : from.pathname.replace(/[^/]*$/, '') + pathname;
    Object.assign(target, { search, hash });
  }
  const { pathname, search, hash } = target;
  return Object.assign(new URL(page), { pathname: localize(pathname), search, hash });
}

/** Appends as text, since `searchParams` would spell the other parameters anew. */
export function withCarried(url: URL, carried: Record<string, string | null>): URL {
  const result = new URL(url);
  for (const [name, value] of Object.entries(carried)) {
    if (value === null || result.searchParams.has(name)) continue;
    result.search += `${result.search && '&'}${new URLSearchParams({ [name]: value })}`;
  }
  return result;
}
