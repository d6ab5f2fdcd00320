export interface QueryCacheRecord<TData = unknown, TArgs = unknown> {
  value: TData;
  args: TArgs;
  /** The request that fetched the value. */
  transaction: string;
  created: number;
  /** When the value was last known to be right. An entry without it is stale. */
  updated?: number;
  /** How many times the value has been replaced. */
  updates?: number;
  /** When the value was changed locally, if that was after the last fetch. */
  mutated?: number;
}

export type QueryCacheState<TData = unknown, TArgs = unknown> = Record<
  string,
  QueryCacheRecord<TData, TArgs>
>;

export interface QueryCacheMutation<TData = unknown> {
  value: TData;
  /** Pass `Date.now()` to have the value count as fresh. */
  updated?: number;
}

/** A new value, or a function of the previous one, which is missing when the entry is being created. */
export type QueryCacheChanges<TData> =
  QueryCacheMutation<TData> | ((previous?: TData) => QueryCacheMutation<TData>);

export interface QueryCacheTrimOptions<TData = unknown, TArgs = unknown> {
  /** How many entries to keep. */
  size?: number;
  /** Puts the entries to keep first. By default, the most recently updated. */
  sort?(this: void, a: QueryCacheRecord<TData, TArgs>, b: QueryCacheRecord<TData, TArgs>): number;
  /** Entries that fail it are removed. */
  validate?(this: void, entry: QueryCacheRecord<TData, TArgs>): boolean;
}

export interface QueryCacheCtorArgs<TData = unknown, TArgs = unknown> {
  initial?: QueryCacheState<TData, TArgs>;
  /** Applied after each `setItem`. */
  trimming?: QueryCacheTrimOptions<TData, TArgs>;
  /** Past this many entries, 10,000 by default, the least recently used unobserved ones go. */
  maxEntries?: number;
}
