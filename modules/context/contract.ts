import type { Observable } from 'rxjs';
import type { IModuleProvider } from '../core/provider.ts';
import type { ContextChangeError } from './errors.ts';
import type {
  ContextItem,
  ContextStatus,
  Current,
  RelatedContextParameters,
  SetContextOptions,
} from './types.ts';

/** Setting an item gives an item, and clearing gives `null`. */
export type Taken<T> = T extends null ? null : ContextItem;

/**
 * What an instance works on, such as a project. It follows its parent's context, and sends its own choices up.
 *
 * @example
 * const [project] = await modules.context.queryContextAsync('quay');
 * if (project) await modules.context.setCurrentContextAsync(project);
 */
export interface IContextProvider extends IModuleProvider {
  /** `undefined` before any choice, and `null` when cleared. Check `status` before showing its data. */
  readonly currentContext: Current;
  /**
   * `currentContext`, now and at each change.
   *
   * @example
   * modules.context.currentContext$.subscribe((item) => show(item?.title));
   */
  readonly currentContext$: Observable<Current>;
  /** The item as it was picked, anywhere in the tree, that led to the current context. */
  readonly chosenContext: Current;
  /** `chosenContext`, now and at each change. */
  readonly chosenContext$: Observable<Current>;
  /**
   * Whether this instance follows its parent. While `resolving` or `incompatible`, it still holds the old
   * context.
   */
  readonly status: ContextStatus;
  /** `status`, now and at each change. */
  readonly status$: Observable<ContextStatus>;
  /** Why this instance did not follow its parent, or why its parent did not take its choice. */
  readonly error: ContextChangeError | undefined;
  /** The types that this instance accepts. Empty if any type will do. */
  readonly contextTypes: readonly string[];
  /** The declared levels, from the top down. Empty if there are none. */
  readonly contextLevels?: readonly string[];
  /** While set, this instance and its descendants follow, but neither choose nor veto. */
  suspended: boolean;
  /** The function that was given to `setContextPathExtractor`. */
  readonly extractContextIdFromPath?: (path: string) => string | undefined;
  /** The function that was given to `setContextPathGenerator`. */
  readonly generatePathFromContext?: (item: ContextItem, path: string) => string | undefined;

  /** `setCurrentContextAsync` as an observable. It starts at once, with or without a subscriber. */
  setCurrentContext<T extends ContextItem | null>(item: T, options?: SetContextOptions): Observable<Taken<T>>;
  /**
   * Chooses an item, or clears with `null`, and offers the choice to the parent. Rejects with a
   * `ContextChangeError`, whose `reason` says why nothing changed.
   *
   * @example
   * await modules.context.setCurrentContextAsync(item, { resolve: true });
   */
  setCurrentContextAsync<T extends ContextItem | null>(
    item: T,
    options?: SetContextOptions,
  ): Promise<Taken<T>>;
  /** `setCurrentContextByIdAsync` as an observable. It starts at once, with or without a subscriber. */
  setCurrentContextById(id: string, options?: SetContextOptions): Observable<ContextItem>;
  /**
   * Looks an item up by its id, and chooses it. Rejects with a `ContextChangeError`.
   *
   * @example
   * const project = await modules.context.setCurrentContextByIdAsync('p1');
   */
  setCurrentContextByIdAsync(id: string, options?: SetContextOptions): Promise<ContextItem>;
  /**
   * Chooses no context. The promise may be ignored: a veto is then no unhandled rejection.
   *
   * @example
   * await modules.context.clearCurrentContext();
   */
  clearCurrentContext(): Promise<null>;
  /**
   * Gives up a local choice, or tries again to follow. This instance's own guards are not asked, but those of
   * the apps inside it are, unless the user has `confirmed` it.
   *
   * @example
   * if (modules.context.status === 'local') await modules.context.followParentAsync();
   */
  followParentAsync(options?: Pick<SetContextOptions, 'confirmed'>): Promise<Current>;

  /** Whether this instance accepts the item as it is, by its types or its own validation. */
  validateContext(item: ContextItem): boolean;
  /**
   * Looks an item up by its id. Changes nothing.
   *
   * @example
   * const { title } = await modules.context.getContextAsync('p1');
   */
  getContextAsync(id: string): Promise<ContextItem>;
  /** `queryContextAsync` as an observable, which searches when it is subscribed to. */
  queryContext(search: string): Observable<ContextItem[]>;
  /**
   * Searches for items of this instance's types.
   *
   * @example
   * const matches = await modules.context.queryContextAsync('quay');
   */
  queryContextAsync(search: string): Promise<ContextItem[]>;
  /** `resolveContextAsync` as an observable. */
  resolveContext(item: ContextItem): Observable<ContextItem>;
  /**
   * Finds the item that this instance would take in place of `item`, or rejects if there is none. Changes
   * nothing.
   *
   * @example
   * const project = await modules.context.resolveContextAsync(facility);
   */
  resolveContextAsync(item: ContextItem): Promise<ContextItem>;
  /** `relatedContextsAsync` as an observable. */
  relatedContexts(args: RelatedContextParameters): Observable<ContextItem[]>;
  /**
   * The items that are related to one, such as a project's facilities.
   *
   * @example
   * const facilities = await modules.context.relatedContextsAsync({ item, filter: { type: ['facility'] } });
   */
  relatedContextsAsync(args: RelatedContextParameters): Promise<ContextItem[]>;
}
