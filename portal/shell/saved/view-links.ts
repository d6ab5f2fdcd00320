import { LINK_PARAMETER } from '../../../modules/bookmark/link.ts';
import type { BookmarkProvider } from '../../../modules/bookmark/provider.ts';
import type { Bookmark } from '../../../modules/bookmark/types.ts';
import type { Path } from '../../../modules/navigation/types.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { withParameter } from '../../../modules/support/with-parameter.ts';
import { awaitsSignIn } from '../../runtime/outlet/outlet-notices.ts';
import { PARAMETER as CONTEXT_PARAMETER } from '../../runtime/page/context-parameter.ts';
import { appPath, routeOf } from '../routes.ts';
import type { Shell } from './shell.ts';

function pathOf({ id, appKey, path, context }: Bookmark): Path {
  const { pathname, search, hash } = new URL(path, 'http://app');
  const inContext = context ? withParameter(search, CONTEXT_PARAMETER, context.id) : search;
  return {
    pathname: appPath(appKey) + (pathname === '/' ? '' : pathname),
    search: withParameter(inContext, LINK_PARAMETER, id),
    hash,
  };
}

/**
 * A saved view is opened by an ordinary link to its route and context, which also names the view. So guards,
 * Back, a reload and a new tab work as they do for any link. This hands the named view to its app.
 */
export class ViewLinks {
  readonly #shell: Shell;
  readonly #bookmarks: BookmarkProvider;
  /** The account, app and view that the address last named. Other changes to the address are ignored. */
  #asked?: string;
  #entryState: unknown;

  constructor(shell: Shell, bookmarks: BookmarkProvider) {
    const { modules, subscription } = shell;
    this.#shell = shell;
    this.#bookmarks = bookmarks;
    subscription.add(
      modules.navigation.state$.subscribe(({ location }) => {
        this.#entryState = location.state;
        this.#follow();
      }),
    );
    subscription.add(modules.auth.account$.subscribe(() => this.#follow()));
  }

  hrefOf(view: Bookmark): string {
    return this.#shell.modules.navigation.createHref(pathOf(view));
  }

  /** Opens a view as its link would. If the view is open already, this also puts it back as it was saved. */
  async open(view: Bookmark): Promise<void> {
    const { navigation } = this.#shell.modules;
    const again = this.#bookmarks.currentBookmark?.id === view.id;
    const there = this.hrefOf(view) === navigation.createHref();
    const allowed = await (there ? navigation.confirmLeave() : navigation.push(pathOf(view)));
    if (allowed && (again || there)) await this.#bookmarks.setCurrentBookmark(view);
  }

  /** Has the address name another view, or none, so that a reload does not bring back the one before. */
  async name(view: Bookmark | null): Promise<void> {
    const { navigation } = this.#shell.modules;
    await this.#bookmarks.setCurrentBookmark(view);
    const search = withParameter(navigation.path.search, LINK_PARAMETER, view?.id ?? null);
    await navigation.replace({ ...navigation.path, search }, this.#entryState);
  }

  get namedId(): string | null {
    return new URLSearchParams(this.#shell.modules.navigation.path.search).get(LINK_PARAMETER);
  }

  #follow(): void {
    const { modules, host } = this.#shell;
    const { appKey } = routeOf(modules.navigation.path.pathname);
    const id = this.namedId;
    const asked = JSON.stringify([modules.auth.account?.id, appKey, id]);
    if (asked === this.#asked || awaitsSignIn(modules)) return;
    this.#asked = asked;

    const current = this.#bookmarks.currentBookmark;
    // A view stays open while the user moves about in its app, and Back to its link keeps their changes.
    if (current && current.appKey === appKey && (!id || id === current.id)) return;
    void this.#bookmarks.setCurrentBookmark(null);
    if (!appKey || !id) return;
    // A view that is already in the list needs no request, and so reaches the app before its first render.
    const known = this.#bookmarks.bookmarks.find((view) => view.id === id);
    this.#bookmarks.setCurrentBookmark(known ?? id).catch((error: unknown) => {
      const title = 'The saved view in this link could not be opened';
      if (asked === this.#asked) host.notify({ title, message: messageOf(error), level: 'warning' });
    });
  }
}
