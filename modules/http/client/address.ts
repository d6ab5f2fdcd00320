const ABSOLUTE = /^https?:\/\//i;

export function isAbsolute(url: string): boolean {
  return ABSOLUTE.test(url);
}

/** A client's base URI, parsed once, and the rules for going from it to a request's address. */
export class BaseAddress {
  declare readonly uri: string;
  readonly #origin: string = '';
  readonly #path: string = '';
  readonly #query: string = '';

  constructor(uri: string) {
    this.uri = uri;
    const page = globalThis.location?.origin;
    const base = isAbsolute(page) ? page : undefined;
    const url = URL.canParse(uri, base) && new URL(uri, base);
    if (!url || !isAbsolute(url.href)) return;
    this.#origin = url.origin;
    this.#path = url.pathname;
    this.#query = url.search;
  }

  /** Only a whole http(s) URL replaces the base. Anything else, `//host` included, goes below it. */
  join(path: string): string {
    if (isAbsolute(path)) return path;
    if (!this.#origin) {
      throw new TypeError(
        `"${path}" cannot be joined to "${this.uri}". Set "baseUri" to a whole http(s) URL.`,
      );
    }
    const cut = path.search(/[?#]|$/);
    const rest = path.slice(cut);
    const route = cut
      ? `${this.#path.replace(/\/$/, '')}/${path.slice(0, cut).replace(/^[/\\]+/, '')}`
      : this.#path;
    return this.#origin + route + this.#query + (this.#query ? rest.replace(/^\?/, '&') : rest);
  }

  /** Whether `url` is on this origin. A relative one is not: `fetch` would resolve it against the page. */
  holds(url: string): boolean {
    if (!this.#origin) return false;
    return (
      url.startsWith(`${this.#origin}/`) ||
      (isAbsolute(url) && URL.canParse(url) && new URL(url).origin === this.#origin)
    );
  }
}
