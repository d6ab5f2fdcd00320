import type { BehaviorSubject, Observable } from 'rxjs';

/** When a query model lets go of an entry. */
export const CacheInvalidationStrategy = {
  /** The cache time after it was fetched. An observed entry is fetched again. */
  FORCE: 'FORCE',
  /** The cache time after its last observer has left. */
  GRACEFUL: 'GRACEFUL',
} as const;
export type CacheInvalidationStrategy = keyof typeof CacheInvalidationStrategy;

export type QueryResponse<DATA> = {
  data?: DATA;
  /** A fetch is under way, and there is no data to show meanwhile. */
  isLoading: boolean;
  isFetching: boolean;
  /** `data` is there. */
  isFetched: boolean;
  /** What the last fetch threw. */
  error?: unknown;
  /** `data` is known to be out of date. */
  staled: boolean;
  staleTime?: number;
  lastFetchedTime?: number;
};

export type BaseReactiveStore<DATA> = QueryResponse<DATA> & { data: DATA };

/** The unused type parameters here and below keep the positions that Reactive Query gives them. */
export interface QueryVaultEvents<_DATA = unknown, PARAMS = unknown> {
  /** Makes every entry stale. Observed ones are fetched again, and keep their data meanwhile. */
  invalidate(this: void): void;
  invalidateByKey(this: void, params?: PARAMS): void;
  resetStore(this: void, params?: PARAMS): void;
  /** Forgets every entry. Observed ones load again from nothing. */
  resetVault(this: void): void;
}

export type ReactiveQueryVault<DATA, EVENTS = undefined, PARAMS = unknown> = {
  /** The entries that have data, by key: at once and after each change. */
  store$: Observable<{ [key: string]: BaseReactiveStore<DATA> }>;
} & QueryVaultEvents<DATA, PARAMS> &
  (EVENTS extends undefined ? unknown : EVENTS);

export interface QueryModelConfigs<DATA> {
  /** Tries after the first failure. 1 by default. */
  maxRetryCall?: number;
  /** In milliseconds. Three minutes by default. */
  cacheTime?: number;
  /** Another spelling of `cacheTime`. */
  cachTime?: number;
  /** `GRACEFUL` by default. */
  cacheInvalidationStrategy?: CacheInvalidationStrategy;
  /** Data for one key removes the other entries, or makes them stale if they are observed. */
  emptyVaultOnNewValue?: boolean;
  /** An entry to start with. `key` is a hashed key or a string parameter. */
  initStore?: { key: string; value: DATA; staleTime?: number };
  /** Past this many entries, 10,000 by default, the least recently used unobserved ones go. */
  maxEntries?: number;
}

export type CommandModelSubscribeResponse<PARAMS> = {
  params: Partial<PARAMS>;
  isLoading: boolean;
};

export type BaseReactiveCommandStore<
  PARAMS,
  EXTENDED_STORE = unknown,
> = CommandModelSubscribeResponse<PARAMS> & EXTENDED_STORE;

export interface BaseReactiveCommandEvents<PARAMS, _EXTENDED_STORE = unknown> {
  updateModificationStore(this: void, params: Partial<PARAMS>): void;
  updateIsLoading(this: void, isLoading: boolean): void;
  resetStore(this: void): void;
}

export type ReactiveCommandStore<PARAMS, EXTENDED_STORE = unknown, EXTENDED_EVENTS = unknown> = {
  store$: BehaviorSubject<BaseReactiveCommandStore<PARAMS, EXTENDED_STORE>>;
} & BaseReactiveCommandEvents<PARAMS> &
  EXTENDED_EVENTS;
