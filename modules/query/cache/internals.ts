// What a Query needs of a cache beyond its public methods. The two may come from different copies of the package.
import { slot } from '../../support/copies.ts';
import type { WatchedMap } from '../../support/watched-map.ts';
import { type Job, SharedRequests } from '../../support/shared-requests.ts';
import { watchAccount } from '../../support/watch-account.ts';
import type { QueryClientResult } from '../client/types.ts';
import type { CacheEntry, FetchIdentity } from './entry.ts';

/** One fetch of a key. Any query that shares the cache may wait for it. */
export interface FetchJob<TData, TArgs> extends FetchIdentity<TArgs>, Job<QueryClientResult<TData, TArgs>> {
  readonly client: object;
  /** True once the cache has taken its reply. */
  readonly stored: boolean;
}

export type Entries<TData, TArgs> = WatchedMap<CacheEntry<TData, TArgs>>;
export type Fetches<TData, TArgs> = SharedRequests<QueryClientResult<TData, TArgs>, FetchJob<TData, TArgs>>;

export const ENTRIES = slot<unknown>('revisions', 1);
/** A `Map` in which queries of the first release keep their fetches. The cache deletes those that go out of date. */
export const FETCHES_V1 = slot<Map<string, unknown>>('flights', 1);
export const FETCHES = slot<unknown>('flights', 2);

interface Cache {
  readonly state: object;
  reset(): void;
  removeItem(key: string): void;
  event$: { subscribe(listener: (event: { type: string; key?: string }) => void): unknown };
}

/** Has `empty` run at each change of account. Returns a function that runs it now if that is due. */
export function emptyWithAccount<TData, TArgs>(
  entries: Entries<TData, TArgs>,
  empty: () => void,
): () => void {
  const check = watchAccount(empty);
  // Queries of earlier releases read the entries directly, and so do their caches, so the check has to be in there.
  for (const method of ['get', 'peek', 'entries'] as const) {
    const read = entries[method].bind(entries);
    entries[method] = (key?: string): never => {
      check();
      return read(key as string) as never;
    };
  }
  return check;
}

export function internalsOf<TData, TArgs>(
  cache: Cache,
): { entries: Entries<TData, TArgs>; fetches: Fetches<TData, TArgs> } {
  const entries = ENTRIES.get(cache) as Entries<TData, TArgs>;
  if (!FETCHES.get(cache)) {
    // A cache of the first release cannot withdraw our fetches itself, so its events have to do it.
    const fetches = new SharedRequests();
    FETCHES.set(cache, fetches);
    cache.event$.subscribe(({ type, key }) => type === 'query_cache_trimmed' || fetches.withdraw(key));
  }
  if (!Object.hasOwn(entries, 'get')) {
    // A cache of an earlier release knows nothing of accounts, and its `reset` brings back the initial entries.
    emptyWithAccount(entries, () => {
      cache.reset();
      for (const key of Object.keys(cache.state)) cache.removeItem(key);
    });
  }
  return { entries, fetches: FETCHES.get(cache) as Fetches<TData, TArgs> };
}
