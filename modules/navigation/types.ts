import type { Observable } from 'rxjs';
import type { IModuleProvider } from '../core/provider.ts';
import type { MaybePromise } from '../core/types.ts';

export interface Path {
  readonly pathname: string;
  readonly search: string;
  readonly hash: string;
}

/** A destination: `/` is the basename, and a relative one starts from the current path. A full URL is taken whole. */
export type To = string | URL | Partial<Path>;

export type NavigationAction = 'PUSH' | 'REPLACE' | 'POP';

export interface NavigationState {
  /** `POP` stands for Back, Forward and the first load. */
  readonly action: NavigationAction;
  readonly location: Path & { readonly state: unknown };
}

export interface NavigateOptions {
  replace?: boolean;
  /** Kept with the history entry. */
  state?: unknown;
  /** Goes without asking any guard. */
  force?: boolean;
}

/**
 * Asks the user whether to give up unsaved edits. `true` goes ahead. The signal aborts if the question no
 * longer matters, as when its app has ended: close the dialog then.
 */
export type NavigationConfirm = (
  reason: 'navigation' | 'context',
  question?: { signal: AbortSignal },
) => MaybePromise<boolean>;

/** Has the user asked before unsaved edits are lost. */
export interface NavigationGuard {
  /** Synchronous, since it also decides on the browser's prompt for closing the tab. */
  isDirty(): boolean;
  /** Default: the tree's confirmation, see `setConfirm`. */
  confirm?: NavigationConfirm;
  /**
   * Runs once the user has agreed to lose the edits, and the app's item or route has in fact changed. `reason` is
   * what the user was asked about. After `navigation` they are where they asked to be, so leave the route alone.
   *
   * @example
   * modules.navigation.addGuard({ isDirty: () => draft !== '', onDiscard: () => (draft = '') });
   */
  onDiscard?(reason: 'navigation' | 'context'): unknown;
}

/** An app's routes. Paths are within its basename, so `/` is the app's own start page. */
export interface INavigationProvider extends IModuleProvider {
  /** The path under which the app routes. It is absolute, with no slash at the end unless it is `/`. */
  readonly basename: string;
  /** The route within the basename. While the history is elsewhere, the last one that was. */
  readonly path: Path;
  /**
   * The route now, then each change of it.
   *
   * @example
   * modules.navigation.state$.subscribe(({ location }) => show(location.pathname));
   */
  readonly state$: Observable<NavigationState>;
  /** While set, this instance and its descendants keep their route, and neither navigate nor block. */
  suspended: boolean;
  /**
   * Goes to a route, at once unless a guard has to ask. Gives `false` if it was declined or overtaken.
   *
   * @example
   * await modules.navigation.navigate('/orders/7');
   * await modules.navigation.navigate({ search: '?status=open' }, { replace: true });
   */
  navigate(to: To, options?: NavigateOptions): Promise<boolean>;
  /**
   * `navigate`, with a new history entry that holds `state`.
   *
   * @example
   * await modules.navigation.push('/orders/7', { from: 'search' });
   */
  push(to: To, state?: unknown): Promise<boolean>;
  /**
   * `navigate`, in place of the present history entry.
   *
   * @example
   * await modules.navigation.replace('/orders');
   */
  replace(to: To, state?: unknown): Promise<boolean>;
  /** Moves through the history: -1 is Back. */
  go(delta: number): void;
  /**
   * A link's `href`, with the basename and the portal's context. Default: the current route.
   *
   * @example
   * link.href = modules.navigation.createHref('/orders/7');
   */
  createHref(to?: To): string;
  /**
   * As `createHref`, but a whole URL.
   *
   * @example
   * await navigator.clipboard.writeText(modules.navigation.createURL('/orders/7').href);
   */
  createURL(to?: To): URL;
  /** Routes clicks on ordinary links inside `target`. Returns a function that stops it. */
  interceptLinks(target: EventTarget): () => void;
  /**
   * Protects unsaved edits from links, Back, a change of context and the closing of the tab. Returns a function
   * that removes the guard, as the app's end does.
   *
   * @example
   * const removeGuard = modules.navigation.addGuard({ isDirty: () => draft !== saved });
   */
  addGuard(guard: NavigationGuard): () => void;
  /** Asks the guards of this instance and its descendants, as before an app is replaced. */
  confirmLeave(): Promise<boolean>;
  /**
   * Replaces `window.confirm` for the whole tree, until the returned function is called or the app ends.
   *
   * @example
   * modules.navigation.setConfirm((_reason, question) => askToDiscard(question?.signal));
   */
  setConfirm(confirm: NavigationConfirm): () => void;
  /** Adds a query parameter to each destination and href in this history that lacks it. `null` ends that, as does the app's end. */
  carrySearchParam(name: string, value: string | null): void;
}
