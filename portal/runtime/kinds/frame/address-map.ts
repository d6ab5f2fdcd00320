import { LINK_PARAMETER, REVISION_PARAMETER } from '../../../../modules/bookmark/link.ts';
import { PLACE } from '../../../../modules/navigation/place.ts';
import type { INavigationProvider, Path } from '../../../../modules/navigation/types.ts';
import { PARAMETER } from '../../page/context-parameter.ts';

/** Browsers resolve the plain forms. Servers also decode a slash first, or drop what follows a semicolon. */
const STEP_UP = /(^|\/|%2f|%5c)(\.|%2e){2}($|\/|%2f|%5c|;|%3b)/i;

/** An entry by such a name is what its folder's own address shows. */
const INDEX = /^(?:(?:index|default)\.\w+)?$/i;

/** Edits a query as text, so that each parameter keeps its spelling. `edit` gets a parameter and its name. */
function editQuery(search: string, edit: (pair: string, name: string) => string | undefined): string {
  const pairs = search ? search.slice(1).split('&') : [];
  const edited = pairs.flatMap((pair) => edit(pair, [...new URLSearchParams(pair).keys()][0] ?? '') ?? []);
  return edited.length > 0 ? `?${edited.join('&')}` : '';
}

/**
 * Translates between an app's routes and its page's addresses. The start page is the entry, and any other route is
 * a path in the entry's folder. The portal's own parameters never reach the page, and one of the page's with such a
 * name gets an underscore before it.
 */
export class AddressMap {
  readonly #entry: URL;
  readonly #folder: string;
  /** Whether the folder's own address is another page than the entry. Its route is then `/_`, and that of `_` is `/__`. */
  readonly #hasOtherIndex: boolean;
  readonly #navigation?: INavigationProvider;

  constructor(entry: URL, navigation?: INavigationProvider) {
    this.#entry = entry;
    this.#folder = new URL('.', entry).pathname;
    this.#hasOtherIndex = !INDEX.test(entry.pathname.slice(this.#folder.length));
    this.#navigation = navigation;
  }

  /** Always in the entry's folder, whatever the route holds. */
  urlOf({ pathname, search, hash }: Path): URL {
    const url = new URL(this.#entry);
    const own = editQuery(search, (pair, name) => {
      if (!this.#isLikePortals(name)) return pair;
      return pair.startsWith('_') ? pair.slice(1) : undefined;
    });
    if (pathname === '/') return Object.assign(url, { search: own || url.search, hash: hash || url.hash });
    const rest = pathname.slice(this.#hasOtherIndex && /^\/_+$/.test(pathname) ? 2 : 1);
    Object.assign(url, { pathname: this.#folder + rest, search: own, hash });
    const isInside = url.pathname.startsWith(this.#folder) && !STEP_UP.test(url.pathname);
    return isInside ? url : new URL(this.#entry);
  }

  /** An address outside the entry's folder has no route. */
  routeOf({ origin, pathname, search, hash }: URL): Path | undefined {
    const entry = this.#entry;
    if (origin !== entry.origin || !pathname.startsWith(this.#folder)) return undefined;
    const own = editQuery(search, (pair, name) => (this.#isLikePortals(name) ? `_${pair}` : pair));
    if (pathname !== entry.pathname) {
      const rest = pathname.slice(this.#folder.length);
      return {
        pathname: this.#hasOtherIndex && /^_*$/.test(rest) ? `/_${rest}` : `/${rest}`,
        search: own,
        hash,
      };
    }
    return {
      pathname: '/',
      search: search === entry.search ? '' : own,
      hash: hash === entry.hash ? '' : hash,
    };
  }

  #isLikePortals(name: string): boolean {
    const carried = Object.keys(PLACE.get(this.#navigation)?.history.carried ?? {});
    return [PARAMETER, LINK_PARAMETER, REVISION_PARAMETER, ...carried].includes(name.replace(/^_+/, ''));
  }
}
