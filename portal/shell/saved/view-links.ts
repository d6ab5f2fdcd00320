import { combineLatest, EMPTY, filter, map, type Subscription, switchMap, take } from 'rxjs';
import { LINK_PARAMETER, REVISION_PARAMETER } from '../../../modules/bookmark/link.ts';
import { discardEdits, restoreOwnContext } from '../../../modules/bookmark/present-view.ts';
import type { BookmarkProvider } from '../../../modules/bookmark/provider.ts';
import type { Bookmark } from '../../../modules/bookmark/types.ts';
import type { Path } from '../../../modules/navigation/types.ts';
import { inMicrotask } from '../../../modules/support/async.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { withParameter } from '../../../modules/support/with-parameter.ts';
import { awaitsSignIn } from '../../runtime/outlet/outlet-notices.ts';
import { PARAMETER as CONTEXT_PARAMETER, parameterIn } from '../../runtime/page/context-parameter.ts';
import { appPath, routeOf } from '../routes.ts';
import type { Shell } from './shell.ts';

const revisionOf = (view: Bookmark | null): string | null => view?.updated?.getTime().toString(36) ?? null;

/** A query that names a view as it now is, or none. */
function naming(search: string, view: Bookmark | null): string {
  const named = withParameter(search, LINK_PARAMETER, view?.id ?? null);
  return withParameter(named, REVISION_PARAMETER, revisionOf(view));
}

function pathOf(view: Bookmark): Path {
  const { appKey, path, context } = view;
  const { pathname, search, hash } = new URL(path, 'http://app');
  // The app takes a local item by itself, and the route still says where the portal was.
  const inContext =
    context && !context.isLocal ? withParameter(search, CONTEXT_PARAMETER, context.id) : search;
  return {
    pathname: appPath(appKey) + (pathname === '/' ? '' : pathname),
    search: naming(inContext, view),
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
  /** The wait for the app of the view that was last opened. */
  #arrival?: Subscription;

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
    subscription.add(() => this.#arrival?.unsubscribe());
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
    if (!allowed) return;
    discardEdits(navigation);
    if (again || there) this.#awaitApp(await this.#bookmarks.setCurrentBookmark(view));
  }

  /** Has the address name another view, or none, so that a reload does not bring back the one before. */
  async name(view: Bookmark | null): Promise<void> {
    const { navigation } = this.#shell.modules;
    await this.#bookmarks.setCurrentBookmark(view);
    const search = naming(navigation.path.search, view);
    await navigation.replace({ ...navigation.path, search }, this.#entryState);
  }

  get namedId(): string | null {
    return this.#parameter(LINK_PARAMETER);
  }

  #parameter(name: string): string | null {
    return new URLSearchParams(this.#shell.modules.navigation.path.search).get(name);
  }

  /** Whether the address is that of a link to the view as it now is, wherever the user has gone from there. */
  #names(view: Bookmark): boolean {
    return view.id === this.namedId && revisionOf(view) === this.#parameter(REVISION_PARAMETER);
  }

  #follow(): void {
    const { modules } = this.#shell;
    const { appKey } = routeOf(modules.navigation.path.pathname);
    const id = this.namedId;
    const asked = JSON.stringify([modules.auth.account?.id, appKey, id, this.#parameter(REVISION_PARAMETER)]);
    if (asked === this.#asked || awaitsSignIn(modules)) return;
    this.#asked = asked;

    const current = this.#bookmarks.currentBookmark;
    // A view stays open while the user moves about in its app, and Back to its link keeps their changes.
    if (current && current.appKey === appKey && (!id || this.#names(current))) return;
    void this.#bookmarks.setCurrentBookmark(null);
    if (!appKey || !id) return;
    this.#openNamed(id).catch((error: unknown) => asked === this.#asked && this.#onFailure(error));
  }

  async #openNamed(id: string): Promise<void> {
    // A view that is already in the list needs no request, and so reaches the app before its first render.
    const known = this.#bookmarks.bookmarks.find((view) => this.#names(view));
    const view = await this.#bookmarks.setCurrentBookmark(known ?? id);
    // The view has changed since the link was made, so the link's route and context may not be its own.
    if (view?.id === this.namedId && !this.#names(view))
      await this.#shell.modules.navigation.replace(pathOf(view));
    this.#awaitApp(view);
  }

  /** The address moves only the portal's context. Once the app has followed that, this sees to the app's own. */
  #awaitApp(view: Bookmark | null): void {
    if (!view?.context) return;
    const { modules, openApp } = this.#shell;
    const { app, context, navigation } = modules;
    const hasArrived = (): boolean => {
      const asked = parameterIn(navigation.path.search);
      return !asked || asked === context.chosenContext?.id;
    };
    this.#arrival?.unsubscribe();
    this.#arrival = combineLatest([app.instances$, context.chosenContext$, navigation.state$])
      .pipe(
        map(() => openApp()),
        switchMap((open) => {
          const own = open?.appKey === view.appKey && open.state === 'ready' && open.modules?.context;
          return own ? own.status$.pipe(map(() => own)) : EMPTY;
        }),
        filter((own) => own.status !== 'resolving' && hasArrived()),
        take(1),
      )
      .subscribe((own) =>
        inMicrotask(() => {
          if (this.#bookmarks.currentBookmark !== view) return;
          restoreOwnContext(own, view).catch((error: unknown) => this.#onFailure(error));
        }),
      );
  }

  #onFailure(error: unknown): void {
    const title = 'The saved view in this link could not be opened';
    this.#shell.host.notify({ title, message: messageOf(error), level: 'warning' });
  }
}
