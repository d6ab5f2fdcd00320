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

/** Asks the user whether to give up unsaved edits. `true` goes ahead. */
export type NavigationConfirm = (reason: 'navigation' | 'context') => MaybePromise<boolean>;

export interface NavigationGuard {
  /** Synchronous, since it also decides on the browser's prompt for closing the tab. */
  isDirty(): boolean;
  /** Default: the tree's confirmation, see `setConfirm`. */
  confirm?: NavigationConfirm;
}

export interface INavigationProvider extends IModuleProvider {
  /** Absolute, and with no slash at the end unless it is `/`. */
  readonly basename: string;
  /** The route within the basename. While the history is elsewhere, the last one that was. */
  readonly path: Path;
  /** The route now, then each change of it. */
  readonly state$: Observable<NavigationState>;
  /** While set, this instance and its descendants keep their route, and neither navigate nor block. */
  suspended: boolean;
  /** Takes effect at once unless a guard has to ask. Gives `false` if it was declined or overtaken. */
  navigate(to: To, options?: NavigateOptions): Promise<boolean>;
  push(to: To, state?: unknown): Promise<boolean>;
  replace(to: To, state?: unknown): Promise<boolean>;
  /** Moves through the history: -1 is Back. */
  go(delta: number): void;
  /** For a link's `href`. Default: the current route. */
  createHref(to?: To): string;
  createURL(to?: To): URL;
  /** Routes clicks on ordinary links inside `target`. Returns a function that stops it. */
  interceptLinks(target: EventTarget): () => void;
  /** Returns a function that removes the guard. */
  addGuard(guard: NavigationGuard): () => void;
  /** Asks the guards of this instance and its descendants, as before an app is replaced. */
  confirmLeave(): Promise<boolean>;
  /** Replaces `window.confirm` for the whole tree. Returns a function that puts the earlier one back. */
  setConfirm(confirm: NavigationConfirm): () => void;
  /** Adds a query parameter to each destination and href in this history that lacks it. `null` ends that. */
  carrySearchParam(name: string, value: string | null): void;
}
