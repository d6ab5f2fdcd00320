import type { Observable } from 'rxjs';
import type { QueryOptions } from '../../../modules/query/index.ts';

/** A `Query` from any copy of the package, or a stand-in for one, which may lack the optional members. */
export interface QueryLike<TValue, TArgs> {
  persistentQuery(
    args: TArgs,
    options?: NoInfer<QueryOptions<TValue, TArgs>>,
  ): Observable<{ value: TValue; transaction?: string }>;
  generateCacheKey(args: TArgs): string;
  invalidate(args: TArgs): void;
  onInvalidate(listener: (event: { detail: { item?: { args: TArgs } } }) => void): () => void;
  isFetching?(args: TArgs): boolean;
  readonly event$?: Observable<{ type: string; key?: string }>;
  readonly cache?: { invalidate(key: string): void };
}

/** `idle` means that nothing was asked for, and `loading` that there is nothing to show yet. */
export type QueryStatus = 'idle' | 'loading' | 'ready' | 'error';

/** What a view shows for one key of a query or a model. */
export interface ObservedState<TValue> {
  /** `loading` means that there is nothing to show yet. */
  status: QueryStatus;
  value?: TValue;
  error?: unknown;
  isFetching: boolean;
}

/**
 * When to look for newer data unasked. Data that is still fresh, by a query's `expire` or a model's
 * `staleTime`, is left alone.
 *
 * @example
 * new QueryController(this, orders, () => this.facilityId, { refetchOnFocus: true });
 */
export interface RefetchOptions {
  /** When the user comes back to the window or the tab. */
  refetchOnFocus?: boolean;
  /** When the browser is online again. */
  refetchOnReconnect?: boolean;
}

/**
 * The options of a `QueryController` and of the query hooks.
 *
 * @example
 * new QueryController(this, orders, () => ({ page: this.page }), { keepPrevious: true });
 */
export interface ObserverOptions extends RefetchOptions {
  /**
   * Shows the data of the last arguments, with `isPrevious`, while that of the next ones loads. It is never kept
   * across a change of account, or of the nearest modules' context.
   */
  keepPrevious?: boolean;
}

/** Follows one key. There is one kind for a `Query`, and one for a model. */
export interface Follower {
  /** Fetches if the data is stale. */
  revalidate(): void;
  /** Fetches whether it is or not. */
  refresh(): void;
  /** Starts no fetch until `resume`, and lets the one under way go on. */
  pause(): void;
  /** Fetches only if the key was invalidated in the meantime. */
  resume(): void;
  stop(): void;
}

/** Starts a follower, which reports its first state before it returns. */
export type Follow<TState> = (report: (state: TState) => void) => Follower;
