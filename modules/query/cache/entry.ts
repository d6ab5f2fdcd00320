import type { QueryCacheChanges, QueryCacheMutation, QueryCacheRecord } from './types.ts';

/** Past this many writes to one entry with no fetch between them, the oldest can no longer be undone. */
const MAX_WRITES = 1000;

/** A fetch, as far as the cache needs to know it. */
export interface FetchIdentity<TArgs = unknown> {
  readonly args: TArgs;
  readonly transaction?: string;
}

/** A change that was made locally, and that the server's data may not have yet. */
export interface Write<TData, TArgs> {
  readonly changes: QueryCacheChanges<TData>;
  readonly mutated: number;
  /** What to make a record from if there is none beneath. A write that needs a previous value has none. */
  readonly origin?: Pick<QueryCacheRecord<TData, TArgs>, 'args' | 'transaction' | 'created'>;
  updated?: number;
  /** Whose reply cannot be trusted to have the change: any while it is being saved, then only an earlier fetch's. */
  missedBy?: 'any' | FetchIdentity;
}

/**
 * What the cache holds for a key. Each change of value makes a new entry and an invalidation does not, so
 * comparing two entries tells whether the value changed between them.
 */
export interface CacheEntry<TData, TArgs> {
  /** What callers are given: `base`, with `writes` applied in order. */
  record: QueryCacheRecord<TData, TArgs>;
  invalidated?: boolean;
  /** When the cache took it, by the clock that cannot be set back. The data is at least that old. */
  steady?: number;
  /** The server's data. Only an entry that has writes keeps it apart from `record`. */
  base?: QueryCacheRecord<TData, TArgs>;
  writes?: Write<TData, TArgs>[];
}

export function evaluate<TData>(
  changes: QueryCacheChanges<TData>,
  previous?: TData,
): QueryCacheMutation<TData> {
  return typeof changes === 'function' ? changes(previous) : changes;
}

export function countAfter(previous?: QueryCacheRecord): number {
  return previous ? (previous.updates ?? 0) + 1 : 0;
}

/** The entry after the server's data has come. The writes that this data may lack stay on top of it. */
export function withReply<TData, TArgs>(
  entry: CacheEntry<TData, TArgs> | undefined,
  record: QueryCacheRecord<TData, TArgs>,
): CacheEntry<TData, TArgs> {
  const writes = entry?.writes?.filter((write) => isMissedBy(write, record.transaction));
  return (writes && replay(record, writes)) ?? { record };
}

/** The entry after a write, whose `value` has already been worked out. */
export function withWrite<TData, TArgs>(
  entry: CacheEntry<TData, TArgs> | undefined,
  write: Write<TData, TArgs>,
  value: TData,
  underWay?: FetchIdentity,
): CacheEntry<TData, TArgs> {
  const writes = [...(entry?.writes ?? []), write];
  let base = entry?.writes ? entry.base : entry?.record;
  if (writes.length > MAX_WRITES && !isMissedBy(writes[0] as Write<TData, TArgs>, underWay?.transaction)) {
    base = replay(base, writes.splice(0, 1))?.record;
  }
  return { record: recordAfter(entry?.record, write, value), base, writes };
}

/** The entry as if one of its writes had never been made. There is none if it was that write's creation. */
export function withoutWrite<TData, TArgs>(
  { base, writes = [] }: CacheEntry<TData, TArgs>,
  undone: Write<TData, TArgs>,
): CacheEntry<TData, TArgs> | undefined {
  const later = writes.slice(writes.indexOf(undone) + 1);
  // A plain value may have been computed from the undone write, which cannot be taken out of it again.
  if (later.some(({ changes }) => typeof changes !== 'function')) makeStale(later);
  return replay(
    base,
    writes.filter((write) => write !== undone),
  );
}

/** Makes an entry stale, in such a way that no undo can make it fresh again. */
export function invalidate<TData, TArgs>(entry: CacheEntry<TData, TArgs>): void {
  entry.invalidated = true;
  entry.record = { ...entry.record, updated: undefined };
  entry.base &&= { ...entry.base, updated: undefined };
  makeStale(entry.writes);
}

function makeStale<TData, TArgs>(writes: Write<TData, TArgs>[] = []): void {
  for (const write of writes) write.updated = undefined;
}

function isMissedBy<TData, TArgs>({ missedBy }: Write<TData, TArgs>, transaction?: string): boolean {
  return missedBy === 'any' || (!!missedBy && missedBy.transaction === transaction);
}

function replay<TData, TArgs>(
  base: QueryCacheRecord<TData, TArgs> | undefined,
  writes: Write<TData, TArgs>[],
): CacheEntry<TData, TArgs> | undefined {
  let record = base;
  for (const write of writes) {
    try {
      if (record || write.origin)
        record = recordAfter(record, write, evaluate(write.changes, record?.value).value);
    } catch {
      // The write no longer fits the data, as when its row has been deleted. The other writes still apply.
    }
  }
  return record && { record, base, writes };
}

function recordAfter<TData, TArgs>(
  previous: QueryCacheRecord<TData, TArgs> | undefined,
  { origin, updated, mutated }: Write<TData, TArgs>,
  value: TData,
): QueryCacheRecord<TData, TArgs> {
  const beneath = (previous ?? origin) as QueryCacheRecord<TData, TArgs>;
  return { ...beneath, value, updated, mutated, updates: countAfter(previous) };
}
