import { Observable } from 'rxjs';
import { Emitter } from '../../support/emitter.ts';
import { brand } from '../../support/brand.ts';
import { steadyNow } from '../../support/clock.ts';
import { WatchedMap } from '../../support/watched-map.ts';
import { SharedRequests } from '../../support/shared-requests.ts';
import { EventLog } from '../event-log.ts';
import { newId } from '../new-id.ts';
import {
  type CacheEntry,
  countAfter,
  evaluate,
  invalidate,
  withoutWrite,
  withReply,
  withWrite,
  type Write,
} from './entry.ts';
import { type AnyQueryCacheEvent, QueryCacheEvent, type QueryCacheEventData } from './events.ts';
import { emptyWithAccount, ENTRIES, type Entries, FETCHES, FETCHES_V1, type Fetches } from './internals.ts';
import type {
  QueryCacheChanges,
  QueryCacheCtorArgs,
  QueryCacheRecord,
  QueryCacheState,
  QueryCacheTrimOptions,
} from './types.ts';

/** Results by key, until the account changes. Several queries can share one, and then share their fetches too. */
export class QueryCache<TData = unknown, TArgs = unknown> {
  static {
    brand(this, 'QueryCache');
  }
  readonly #entries: Entries<TData, TArgs>;
  /** The fetch whose reply each key will accept. Newer data, a removal or an invalidation withdraws it. */
  readonly #fetches: Fetches<TData, TArgs> = new SharedRequests();
  readonly #fetchesV1 = new Map<string, unknown>();
  readonly #log = new EventLog<QueryCacheEventData<TData, TArgs>, AnyQueryCacheEvent<TData, TArgs>>(
    QueryCacheEvent,
  );
  readonly #changes = new Emitter<void>();
  readonly #trimming?: QueryCacheTrimOptions<TData, TArgs>;
  readonly #checkAccount: () => void;
  #initial: QueryCacheState<TData, TArgs>;
  #snapshot?: QueryCacheState<TData, TArgs>;

  constructor({ initial = {}, trimming, maxEntries }: QueryCacheCtorArgs<TData, TArgs> = {}) {
    this.#trimming = trimming;
    this.#entries = new WatchedMap((key) => this.#remove(key), maxEntries);
    this.#initial = initial;
    ENTRIES.set(this, this.#entries);
    FETCHES.set(this, this.#fetches);
    FETCHES_V1.set(this, this.#fetchesV1);
    this.#checkAccount = emptyWithAccount(this.#entries, () => {
      // The initial entries may be the last account's too, as when a server wrote them into the page.
      this.#initial = {};
      this.reset();
    });
    this.reset();
  }

  /** A snapshot of every entry, built on the first read after a change. */
  get state(): QueryCacheState<TData, TArgs> {
    this.#checkAccount();
    return (this.#snapshot ??= Object.fromEntries(
      this.#entries.entries().map(([key, { record }]) => [key, record]),
    ));
  }

  /** `state`, at once and after each change. */
  get state$(): Observable<QueryCacheState<TData, TArgs>> {
    return new Observable((subscriber) => {
      const next = (): void => subscriber.next(this.state);
      const complete = (): void => subscriber.complete();
      subscriber.add(this.#changes.subscribe({ next, complete }));
      next();
    });
  }

  get event$(): Observable<AnyQueryCacheEvent<TData, TArgs>> {
    return this.#log.asObservable();
  }

  has(key: string): boolean {
    return !!this.#entries.peek(key);
  }

  getItem(key: string): QueryCacheRecord<TData, TArgs> | undefined {
    return this.#entries.get(key)?.record;
  }

  /** Stores a fresh value, as from the server. Writes that are still being saved stay on top of it. */
  setItem(key: string, item: { value: TData; args: TArgs; transaction?: string }): void {
    const { value, args, transaction = newId() } = item;
    const before = this.#entries.peek(key);
    const previous = before?.record;
    const updated = Date.now();
    const created = previous?.created ?? updated;
    const record = { value, args, transaction, created, updated, updates: countAfter(previous) };
    this.#withdraw(key);
    this.#set(key, withReply(before, record));
    if (!previous) this.#log.write?.('query_cache_entry_inserted', key, record);
    this.#log.write?.('query_cache_entry_set', key, { record });
    const trimming = this.#trimming;
    if (trimming && (trimming.validate || this.#entries.size > (trimming.size ?? Infinity))) {
      this.trim(trimming);
    }
  }

  removeItem(key: string): void {
    this.#withdraw(key);
    this.#remove(key);
  }

  /** Makes one entry stale, or all of them. The values stay. */
  invalidate(key?: string): void {
    const entry = key === undefined ? undefined : this.#entries.peek(key);
    const previous = entry?.record;
    this.#withdraw(key);
    if (entry) invalidate(entry);
    if (key === undefined) for (const [, each] of this.#entries.entries()) invalidate(each);
    this.#changed();
    this.#log.write?.('query_cache_entry_invalidated', key, { previousValue: previous?.value, previous });
  }

  /**
   * Changes a value, and returns a function that takes this one change back. A missing entry is an error, or
   * with `create` is made for those arguments. The change stays on top of the server's data until a fetch
   * replies that began after it, or with `saving`, after that promise has settled.
   */
  mutate(
    key: string,
    changes: QueryCacheChanges<TData>,
    create?: { args: TArgs },
    saving?: PromiseLike<unknown>,
  ): () => void {
    const before = this.#entries.peek(key);
    const previous = before?.record;
    const mutated = Date.now();
    const origin = previous ?? (create && { args: create.args, transaction: newId(), created: mutated });
    if (!origin) {
      throw new Error(`Cannot mutate "${key}": it is not cached. Query it first, or set allowCreation.`);
    }
    const mutation = evaluate(changes, previous?.value);
    if (!('value' in Object(mutation))) {
      throw new TypeError(`Cannot mutate "${key}": give { value, updated? }, and not a promise of it.`);
    }
    const { value, updated } = mutation;
    const underWay = this.#fetches.get(key);
    const write: Write<TData, TArgs> = {
      changes,
      updated,
      mutated,
      origin: create || typeof changes !== 'function' ? origin : undefined,
      missedBy: saving ? 'any' : underWay,
    };
    const onSettled = (): void => {
      write.missedBy = this.#fetches.get(key);
    };
    saving?.then(onSettled, onSettled);
    // The write could not be replayed over the reply to a query of the first release.
    this.#fetchesV1.delete(key);
    this.#set(key, withWrite(before, write, value, underWay));
    this.#log.write?.('query_cache_entry_mutated', key, {
      previousValue: previous?.value,
      previous,
      newValue: value,
      mutation,
    });
    return () => this.#undo(key, write);
  }

  /** Removes the unobserved entries that fail `validate` or do not fit in `size`. */
  trim(criteria: QueryCacheTrimOptions<TData, TArgs>): void {
    const now = Date.now();
    // An entry from before the clock was set back would otherwise count as newer than any that follows.
    const dateOf = ({ updated = 0 }: QueryCacheRecord): number => (updated > now ? 0 : updated);
    const { size = Infinity, validate, sort = (a, b) => dateOf(b) - dateOf(a) } = criteria;
    let kept = 0;
    const removedKeys = this.#entries
      .entries()
      // Of the entries written in one millisecond, the later ones stay.
      .reverse()
      .sort(([, a], [, b]) => sort(a.record, b.record))
      .filter(([, { record }]) => (validate && !validate(record)) || ++kept > size)
      .map(([key]) => key)
      .filter((key) => !this.#entries.isWatched(key) && this.#entries.delete(key));
    if (removedKeys.length) this.#changed();
    this.#log.write?.('query_cache_trimmed', undefined, { removedKeys, criteria });
  }

  /** Goes back to the `initial` entries, if any. */
  reset(): void {
    this.#withdraw();
    for (const [key] of this.#entries.entries()) this.#entries.delete(key);
    for (const [key, record] of Object.entries(this.#initial)) this.#set(key, { record });
    this.#changed();
    this.#log.write?.('query_cache_reset');
  }

  /** Ends `state$` and `event$`. */
  complete(): void {
    this.#changes.complete();
    this.#log.complete();
  }

  #undo(key: string, write: Write<TData, TArgs>): void {
    const before = this.#entries.peek(key);
    // The write may have been undone already, or replaced by the server's data.
    if (!before?.writes?.includes(write)) return;
    const entry = withoutWrite(before, write);
    if (!entry) return this.#remove(key);
    this.#set(key, entry);
    this.#log.write?.('query_cache_entry_set', key, { record: entry.record });
  }

  #withdraw(key?: string): void {
    this.#fetches.withdraw(key);
    if (key === undefined) this.#fetchesV1.clear();
    else this.#fetchesV1.delete(key);
  }

  #set(key: string, entry: CacheEntry<TData, TArgs>): void {
    entry.steady = steadyNow();
    this.#entries.set(key, entry);
    this.#changed();
    this.#entries.notify(key);
  }

  #remove(key: string): void {
    if (!this.#entries.delete(key)) return;
    this.#changed();
    this.#log.write?.('query_cache_entry_removed', key);
  }

  #changed(): void {
    this.#snapshot = undefined;
    this.#changes.next();
  }
}
