import { REVISIONS, type Revision } from './cache/cache.ts';
import type { QueryCacheRecord } from './cache/types.ts';
import type { QueryClient } from './client/client.ts';
import { aborted, QueryClientError } from './client/error.ts';
import type { QueryClientResult } from './client/types.ts';
import { board, type Carrier, type Passenger } from './flight.ts';
import type { TaskQueue, Waiter } from './task-queue.ts';
import type { CacheValidator, QueryAsyncOptions, QueryTaskCached, QueryTaskValue } from './types.ts';

/** What the calls of one query share. */
export interface CallScope<TData, TArgs> extends Carrier<TData, TArgs> {
  readonly queue: TaskQueue<TData, TArgs>;
  readonly validate: CacheValidator<TData, TArgs>;
  readonly open: Set<Call<TData, TArgs>>;
}

/** A subscriber, or without `next` the two ends of a promise. */
interface Caller<T> {
  readonly closed?: boolean;
  next?(result: T): void;
  error(error: unknown): void;
  complete(last: T): void;
}

/** One caller's way from the cache, through the queue and a fetch, to a result. */
export class Call<TData, TArgs> implements Waiter<TArgs>, Passenger<TData, TArgs> {
  readonly key: string;
  readonly args: TArgs;
  readonly options?: QueryAsyncOptions<TData, TArgs>;
  /** The cached result, if it leaves nothing to fetch. */
  readonly answer?: QueryTaskCached<TData, TArgs>;
  /** True from the reply's arrival until it is handed over, during which nothing may switch the call out. */
  landing = false;
  readonly #scope: CallScope<TData, TArgs>;
  /** Missing before the call runs and after it has ended. */
  #caller?: Caller<QueryTaskValue<TData, TArgs>>;
  #last?: QueryTaskValue<TData, TArgs>;
  /** The last write that the caller knows of. */
  #seen?: Revision<TData, TArgs>;
  /** How to leave the queue and the flight. Missing unless the call is waiting. */
  #exits?: (() => void)[];
  /** Set for a persistent call. */
  #unwatch?: () => void;
  #taskId = '';

  /** Only looks in the cache, which is all that most calls need. */
  constructor(
    scope: CallScope<TData, TArgs>,
    key: string,
    args: TArgs,
    options?: QueryAsyncOptions<TData, TArgs>,
  ) {
    this.#scope = scope;
    this.key = key;
    this.args = args;
    this.options = options;
    scope.log.write?.('query_created', key, { args, options });
    if (options?.signal?.aborted) return;
    this.#seen = scope.cache[REVISIONS].get(key);
    const cached = (this.#last = this.#seen && this.#toResult(this.#seen.record));
    if (cached && (cached.hasValidCache || options?.skipResolve || options?.cache?.suppressInvalid)) {
      this.answer = cached;
      scope.log.write?.('query_cache_hit', key, { cacheEntry: cached });
      this.#report(cached);
    } else {
      scope.log.write?.('query_cache_miss', key);
    }
  }

  /** Delivers the results. Returns a function with which the caller leaves. */
  run(caller: Caller<QueryTaskValue<TData, TArgs>>, persistent?: boolean): () => void {
    const { cache, open, queue } = this.#scope;
    const signal = this.options?.signal;
    this.#caller = caller;
    if (!this.answer) this.#exits = [];
    open.add(this);
    signal?.addEventListener('abort', this);
    // While landing, the call's own reply is being stored, and `land` emits that.
    if (persistent) this.#unwatch = cache[REVISIONS].watch(this.key, () => this.landing || this.#catchUp());

    if (signal?.aborted) this.handleEvent();
    else if (this.#last) caller.next?.(this.#last);
    if (caller.closed || (this.answer && !persistent)) this.#complete();
    if (this.#exits) this.#hold(queue.add(this));
    return () => this.#end();
  }

  start(taskId: string): void {
    this.#taskId = taskId;
    // Another query, or a write, may have answered while this call stood in the queue.
    this.#catchUp();
    if (this.#last?.status === 'cache' && this.#last.hasValidCache) this.#finish(this.#last);
    if (this.#exits) this.#hold(board(this.#scope, this, taskId));
  }

  land(reply: QueryClientResult<TData, TArgs>, stored: boolean, before?: Revision<TData, TArgs>): void {
    const { value, args, transaction, created, completed } = reply;
    const revision = this.#scope.cache[REVISIONS].peek(this.key);
    const isReply = revision?.record.transaction === transaction && !revision.record.mutated;
    if (revision && revision !== before && !isReply) {
      this.#catchUp();
    } else {
      this.#seen = revision;
      this.#emit(
        // An earlier caller may have invalidated the entry from its callback.
        stored && !revision?.invalidated
          ? { status: 'complete', value, key: this.key, transaction, created, complete: completed }
          : this.#toResult({ value, args, transaction, created }),
      );
    }
    this.landing = false;
    if (this.#last) this.#finish(this.#last);
    // The caller may have written to the entry from its callback.
    if (this.#caller) this.#catchUp();
  }

  crash(error: unknown, client: QueryClient<TData, TArgs>): void {
    // If another query's client was shut down under the shared fetch, this one's takes over.
    const orphaned =
      client !== this.#scope.client && error instanceof QueryClientError && error.type === 'abort';
    if (orphaned) this.start(this.#taskId);
    else this.fail(error);
  }

  fail(error: unknown): void {
    if (!this.landing) this.#end()?.error(error);
  }

  /** The query has completed. */
  close(): void {
    if (this.#exits) this.#end()?.error(aborted('it has completed'));
    else this.#complete();
  }

  /** The caller's own signal has aborted. A stream can just end, but a promise has nothing to give. */
  handleEvent(): void {
    this.#scope.log.write?.('query_aborted', this.key);
    if (this.#caller?.next) this.#complete();
    else this.#end()?.error(aborted('its signal aborted', this.options?.signal?.reason));
  }

  #emit(result: QueryTaskValue<TData, TArgs>): void {
    this.#last = result;
    this.#caller?.next?.(result);
  }

  /** Emits a write that the caller has not seen. */
  #catchUp(): void {
    const revision = this.#scope.cache[REVISIONS].peek(this.key);
    if (!revision || revision === this.#seen) return;
    this.#seen = revision;
    try {
      this.#emit(this.#toResult(revision.record));
    } catch (error) {
      this.#end()?.error(error);
    }
  }

  #finish(result: QueryTaskValue<TData, TArgs>): void {
    if (!this.#exits) return;
    this.#report(result);
    if (this.#unwatch) this.#stopWaiting();
    else this.#complete();
  }

  #complete(): void {
    this.#end()?.complete(this.#last as QueryTaskValue<TData, TArgs>);
  }

  /** Lets go of everything. Returns the caller the first time, so that it hears of one ending only. */
  #end(): Caller<QueryTaskValue<TData, TArgs>> | undefined {
    const caller = this.#caller;
    this.#caller = undefined;
    this.options?.signal?.removeEventListener('abort', this);
    this.#scope.open.delete(this);
    this.#unwatch?.();
    this.#stopWaiting();
    return caller;
  }

  /** The call may have ended while it was joining, since joining runs the fetch function and listeners. */
  #hold(exit: () => void): void {
    if (this.#exits) this.#exits.push(exit);
    else exit();
  }

  #stopWaiting(): void {
    const exits = this.#exits;
    this.#exits = undefined;
    exits?.forEach((exit) => exit());
  }

  #toResult(record: QueryCacheRecord<TData, TArgs>): QueryTaskCached<TData, TArgs> {
    const validate = this.options?.cache?.validate ?? this.#scope.validate;
    const hasValidCache = isDated(record) && validate(record, this.args);
    // Spelled out, as spreading is slow enough to show in a cached call.
    const { value, args, transaction, created, updated, updates, mutated } = record;
    const { key } = this;
    return {
      status: 'cache',
      value,
      key,
      args,
      transaction,
      created,
      updated,
      updates,
      mutated,
      hasValidCache,
    };
  }

  #report(result: QueryTaskValue<TData, TArgs>): void {
    this.#scope.log.write?.('query_completed', this.key, {
      data: result.value,
      hasValidCache: result.status === 'complete' || result.hasValidCache,
    });
  }
}

function isDated<T extends QueryCacheRecord>(record: T): record is T & { updated: number } {
  return record.updated !== undefined;
}
