import { Observable } from 'rxjs';
import { isThenable } from '../support/async.ts';
import { brand } from '../support/brand.ts';
import { checkAmount } from '../support/check-amount.ts';
import { hashKey } from '../support/hash-key.ts';
import { snapshot } from '../support/snapshot.ts';
import { watchAccount } from '../support/watch-account.ts';
import { QueryCache } from './cache/cache.ts';
import type { FetchIdentity } from './cache/entry.ts';
import { internalsOf } from './cache/internals.ts';
import type { QueryCacheChanges, QueryCacheMutation, QueryCacheRecord } from './cache/types.ts';
import { type CallScope, QueryCall } from './call.ts';
import { QueryClient } from './client/client.ts';
import { aborted } from './client/error.ts';
import { EventLog } from './event-log.ts';
import { type AnyQueryEvent, QueryEvent, type QueryLog } from './events.ts';
import { TaskQueue } from './task-queue.ts';
import type {
  QueryAsyncOptions,
  QueryCtorOptions,
  QueryMutateOptions,
  QueryOptions,
  QueryTaskValue,
} from './types.ts';

/** An empty parameter list, for a query that can do without arguments. */
type NoArgs<TArgs> = undefined extends TArgs ? [] : [args: never];

/**
 * Fetches by key through a cache and a queue. Callers who want the same key share one request.
 *
 * @example
 * const orders = new Query({ client: { fn: getOrder }, expire: 60_000, queueOperator: 'merge' });
 * const { value } = await orders.queryAsync({ id: '7' });
 */
export class Query<TData = unknown, TArgs = unknown> {
  static {
    brand(this, 'Query');
  }
  readonly #scope: CallScope<TData, TArgs>;
  readonly #options: QueryCtorOptions<TData, TArgs>;
  readonly #onAbort = (): void => this.complete();
  #closed = false;

  constructor(options: QueryCtorOptions<TData, TArgs>) {
    const { client, expire = 0, validate, signal } = options;
    const log: QueryLog<TData, TArgs> = new EventLog(QueryEvent);
    const cache = (
      options.cache instanceof QueryCache ? options.cache : new QueryCache(options.cache)
    ) as QueryCache<TData, TArgs>;
    const { entries, fetches } = internalsOf<TData, TArgs>(cache);
    this.#options = options;
    this.#scope = {
      log,
      client: client instanceof QueryClient ? client : new QueryClient(client?.fn, client?.options),
      cache,
      entries,
      fetches,
      queue: new TaskQueue(log, options.queueOperator),
      validate,
      expire: checkAmount('expire', expire),
      open: new Set(),
      checkAccount: watchAccount(() => {
        for (const call of this.#scope.open) call.checkAccount();
      }),
    };
    signal?.addEventListener('abort', this.#onAbort);
    if (signal?.aborted) this.complete();
  }

  /** What runs the query's function, with its retries. */
  get client(): QueryClient<TData, TArgs> {
    return this.#scope.client;
  }

  /** Where the results are kept. Give it to another query as `cache` to share them. */
  get cache(): QueryCache<TData, TArgs> {
    return this.#scope.cache;
  }

  /** The events of the query, its client and its cache. */
  get event$(): Observable<AnyQueryEvent<TData, TArgs>> {
    return new Observable((subscriber) => {
      const forward = (event: AnyQueryEvent<TData, TArgs>): void => subscriber.next(event);
      subscriber.add(this.client.event$.subscribe(forward));
      subscriber.add(this.cache.event$.subscribe(forward));
      return this.#scope.log.subscribe(subscriber);
    });
  }

  /** The key of the cache entry for these arguments. */
  generateCacheKey(args: TArgs): string {
    const key = (this.#options.key ?? hashKey)(args);
    if (typeof key !== 'string')
      throw new TypeError(`A query's "key" must return a string, not ${typeof key}.`);
    return key;
  }

  /**
   * On each subscription, emits the cached result if there is one, then a fetched one unless that was fresh.
   * This form is for a query without arguments.
   */
  query(...none: NoArgs<TArgs>): Observable<QueryTaskValue<TData, TArgs>>;
  /**
   * On each subscription, emits the cached result if there is one, then a fetched one unless that was fresh.
   *
   * @example
   * orders.query({ id: '7' }).subscribe(({ value }) => show(value));
   */
  query(args: TArgs, options?: QueryOptions<TData, TArgs>): Observable<QueryTaskValue<TData, TArgs>>;
  query(args?: TArgs, options?: QueryOptions<TData, TArgs>): Observable<QueryTaskValue<TData, TArgs>> {
    return this.#stream(snapshot(args), options);
  }

  /** The cached result if it is fresh, or else a fetched one. This form is for a query without arguments. */
  queryAsync(...none: NoArgs<TArgs>): Promise<QueryTaskValue<TData, TArgs>>;
  /**
   * The cached result if it is fresh, or else a fetched one.
   *
   * @example
   * const { value } = await orders.queryAsync({ id: '7' });
   */
  queryAsync(args: TArgs, options?: QueryAsyncOptions<TData, TArgs>): Promise<QueryTaskValue<TData, TArgs>>;
  queryAsync(args?: TArgs, options?: QueryAsyncOptions<TData, TArgs>): Promise<QueryTaskValue<TData, TArgs>> {
    try {
      const call = this.#call(args, options);
      // A cached answer needs no executor, which would take a tenth of its time.
      if (call.answer) return Promise.resolve(call.answer);
      return new Promise((complete, error) => call.run({ complete, error }));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Like `query`, but stays open and emits each later write to the entry, which is never evicted meanwhile.
   * This form is for a query without arguments.
   */
  persistentQuery(...none: NoArgs<TArgs>): Observable<QueryTaskValue<TData, TArgs>>;
  /**
   * Like `query`, but stays open and emits each later write to the entry, which is never evicted meanwhile.
   *
   * @example
   * const subscription = orders.persistentQuery({ id: '7' }).subscribe(({ value }) => show(value));
   */
  persistentQuery(
    args: TArgs,
    options?: QueryOptions<TData, TArgs>,
  ): Observable<QueryTaskValue<TData, TArgs>>;
  persistentQuery(
    args?: TArgs,
    options?: QueryOptions<TData, TArgs>,
  ): Observable<QueryTaskValue<TData, TArgs>> {
    return this.#stream(snapshot(args), options, true);
  }

  /** True while a call of this query waits for these arguments, in the queue or for a reply. */
  isFetching(args: TArgs): boolean {
    return this.#scope.queue.has(this.generateCacheKey(args));
  }

  /**
   * Changes a cached value at once, and returns a function that takes this one change back. A function given
   * as `changes` runs again whenever the data beneath it changes, so it must not alter its argument.
   *
   * @example
   * const saving = saveTitle('7', title);
   * orders.mutate({ id: '7' }, (order) => ({ value: { ...order!, title } }), { until: saving });
   */
  mutate(args: TArgs, changes: QueryCacheChanges<TData>, options?: QueryMutateOptions): () => void {
    const { allowCreation, until } = options ?? {};
    const key = this.generateCacheKey(args);
    const keys = allowCreation === false && !this.cache.has(key) ? [] : [key];
    return this.#write(keys, changes, until, allowCreation ? { args: snapshot(args) } : undefined);
  }

  /**
   * Makes one change to every cached value that passes a test, such as each page that holds a row. Returns a
   * function that takes it back from all of them.
   *
   * @example
   * pages.mutateWhere(
   *   (_args, rows) => rows.some((row) => row.id === id),
   *   (rows = []) => ({ value: rows.map((row) => (row.id === id ? { ...row, done: true } : row)) }),
   *   { until: saveDone(id) },
   * );
   */
  mutateWhere(
    test: (args: TArgs, value: TData) => boolean,
    changes: QueryCacheChanges<TData>,
    options?: Pick<QueryMutateOptions, 'until'>,
  ): () => void {
    const matching = Object.entries(this.cache.state).filter(([, { args, value }]) => test(args, value));
    return this.#write(
      matching.map(([key]) => key),
      changes,
      options?.until,
    );
  }

  /**
   * Makes one entry stale, or all of them, so that the next call fetches.
   *
   * @example
   * orders.invalidate({ id: '7' });
   */
  invalidate(args?: TArgs): void {
    this.cache.invalidate(args === undefined ? undefined : this.generateCacheKey(args));
  }

  /**
   * Makes the entries that pass a test stale. The test has no `value` for a key whose first fetch is under way.
   *
   * @example
   * orders.invalidateWhere(({ facility }) => facility === 'north');
   */
  invalidateWhere(test: (args: TArgs, value?: TData) => boolean): void {
    const { entries, fetches, cache } = this.#scope;
    const keys = new Set([...Object.keys(cache.state), ...fetches.keys()]);
    const matching = [...keys].filter((key) => {
      const record = entries.peek(key)?.record;
      const { args } = (record ?? fetches.get(key)) as FetchIdentity<TArgs>;
      return test(args, record?.value);
    });
    for (const key of matching) cache.invalidate(key);
  }

  /**
   * Hears of each `mutate`. `current` is the entry as it was before. Returns a function that removes the
   * listener.
   */
  onMutate(
    listener: (event: {
      detail: { changes: QueryCacheMutation<TData>; current?: QueryCacheRecord<TData, TArgs> };
    }) => void,
  ): () => void {
    return this.#listen(({ type, data }) => {
      if (type === 'query_cache_entry_mutated') {
        listener({ detail: { changes: data.mutation, current: data.previous } });
      }
    });
  }

  /**
   * Hears of each invalidation. `item` is missing if the key is not cached, or all were invalidated. Returns a
   * function that removes the listener.
   */
  onInvalidate(listener: (event: { detail: { item?: QueryCacheRecord<TData, TArgs> } }) => void): () => void {
    return this.#listen(({ type, data }) => {
      if (type === 'query_cache_entry_invalidated') listener({ detail: { item: data.previous } });
    });
  }

  /** Aborts the calls that are running or queued, and refuses new ones. A shared client or cache lives on. */
  complete(): void {
    const { queue, open, client, cache, log } = this.#scope;
    this.#closed = true;
    this.#options.signal?.removeEventListener('abort', this.#onAbort);
    for (const call of open) call.close();
    queue.close();
    if (client !== this.#options.client) client.complete();
    if (cache !== this.#options.cache) cache.complete();
    log.complete();
  }

  #call(args: TArgs | undefined, options?: QueryAsyncOptions<TData, TArgs>): QueryCall<TData, TArgs> {
    if (this.#closed) throw aborted('it has completed');
    return new QueryCall(this.#scope, this.generateCacheKey(args as TArgs), args as TArgs, options);
  }

  #stream(
    args: TArgs | undefined,
    options?: QueryOptions<TData, TArgs>,
    persistent?: boolean,
  ): Observable<QueryTaskValue<TData, TArgs>> {
    return new Observable((subscriber) => this.#call(args, options).run(subscriber, persistent));
  }

  /** Writes to all of the keys, or to none if the change throws for one. */
  #write(
    keys: string[],
    changes: QueryCacheChanges<TData>,
    until?: PromiseLike<unknown>,
    create?: { args: TArgs },
  ): () => void {
    if (until !== undefined && !isThenable(until)) {
      throw new TypeError('"until" must be a promise, such as that of the request which saves the change.');
    }
    const undos: (() => void)[] = [];
    const undo = (): void => undos.forEach((each) => each());
    try {
      for (const key of keys) undos.push(this.cache.mutate(key, changes, create, until));
    } catch (error) {
      undo();
      throw error;
    }
    until?.then(undefined, undo);
    return undo;
  }

  #listen(listener: (event: AnyQueryEvent<TData, TArgs>) => void): () => void {
    const subscription = this.event$.subscribe(listener);
    return () => subscription.unsubscribe();
  }
}
