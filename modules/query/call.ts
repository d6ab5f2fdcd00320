import { type Subscriber, Subscription } from 'rxjs';
import { REVISIONS, type Revision } from './cache/cache.ts';
import type { QueryCacheRecord } from './cache/types.ts';
import { aborted, QueryClientError } from './client/error.ts';
import type { JobData } from './events.ts';
import { board, type Carrier } from './flight.ts';
import type { TaskQueue } from './task-queue.ts';
import type { CacheValidator, QueryAsyncOptions, QueryTaskCached, QueryTaskValue } from './types.ts';

/** What the calls of one query share. */
export interface CallScope<TData, TArgs> extends Carrier<TData, TArgs> {
  readonly queue: TaskQueue<TData, TArgs>;
  readonly validate: CacheValidator<TData, TArgs>;
  /** What ends each open call when the query completes. */
  readonly open: Set<() => void>;
}

/** One caller's way from the cache, through the queue and a fetch, to a result. */
export class Call<TData, TArgs> {
  /** The cached result, if it leaves nothing to fetch. */
  readonly answer?: QueryTaskCached<TData, TArgs>;
  readonly #cached?: QueryTaskCached<TData, TArgs>;
  readonly #scope: CallScope<TData, TArgs>;
  readonly #key: string;
  readonly #args: TArgs;
  readonly #options?: QueryAsyncOptions<TData, TArgs>;
  /** The last write that the caller knows of. */
  #seen?: Revision<TData, TArgs>;

  /** Only looks in the cache, which is all that most calls need. */
  constructor(
    scope: CallScope<TData, TArgs>,
    key: string,
    args: TArgs,
    options?: QueryAsyncOptions<TData, TArgs>,
  ) {
    this.#scope = scope;
    this.#key = key;
    this.#args = args;
    this.#options = options;
    scope.log.write?.('query_created', key, { args, options });
    if (options?.signal?.aborted) return;
    this.#seen = scope.cache[REVISIONS].get(key);
    const cached = (this.#cached = this.#seen && this.#toResult(this.#seen.record));
    if (cached && (cached.hasValidCache || options?.skipResolve || options?.cache?.suppressInvalid)) {
      this.answer = cached;
      scope.log.write?.('query_cache_hit', key, { cacheEntry: cached });
      this.#report(cached);
    } else {
      scope.log.write?.('query_cache_miss', key);
    }
  }

  /** Emits the results. The caller's own signal completes a stream, but fails what stands for a promise. */
  run(subscriber: Subscriber<QueryTaskValue<TData, TArgs>>, kind?: 'promise' | 'persistent'): void {
    const scope = this.#scope;
    const key = this.#key;
    const args = this.#args;
    const options = this.#options;
    const signal = options?.signal;
    const revisions = scope.cache[REVISIONS];
    /** The place in the queue and on the flight. */
    const waiting = new Subscription();
    let last: QueryTaskValue<TData, TArgs> | undefined;
    let answered = !!this.answer;

    const fail = (error: unknown): void => {
      waiting.unsubscribe();
      subscriber.error(error);
    };
    const emit = (result: QueryTaskValue<TData, TArgs>): void => subscriber.next((last = result));
    /** Emits a write that the caller has not seen. */
    const catchUp = (): void => {
      const revision = revisions.peek(key);
      if (!revision || revision === this.#seen) return;
      this.#seen = revision;
      try {
        emit(this.#toResult(revision.record));
      } catch (error) {
        fail(error);
      }
    };
    const finish = (): void => {
      answered = true;
      waiting.unsubscribe();
      if (last) this.#report(last);
      if (kind !== 'persistent') subscriber.complete();
    };
    const start = (job: JobData<TArgs>): void => {
      // Another query, or a write, may have answered while this call stood in the queue.
      catchUp();
      if (last?.status === 'cache' && last.hasValidCache) finish();
      if (waiting.closed) return;
      const leave = board(
        scope,
        key,
        { taskId: job.taskId, args, options },
        {
          arrive: () => waiting.unsubscribe(),
          land: ({ value, transaction, created, completed }, stored, before) => {
            const revision = revisions.peek(key);
            const record = revision?.record;
            const isReply = record?.transaction === transaction && !record.mutated;
            if (revision && revision !== before && !isReply) {
              catchUp();
            } else {
              this.#seen = revision;
              emit(
                stored
                  ? { status: 'complete', value, key, transaction, created, complete: completed }
                  : this.#toResult({ value, args, transaction, created }),
              );
            }
            finish();
          },
          // Another query's client was shut down under the shared fetch, so this one's takes over.
          crash: (error, client) =>
            error instanceof QueryClientError && error.type === 'abort' && client !== scope.client
              ? start(job)
              : fail(error),
        },
      );
      waiting.add(leave);
    };
    const abort = (): void => {
      scope.log.write?.('query_aborted', key);
      if (kind === 'promise') fail(aborted('its signal aborted', signal?.reason));
      else subscriber.complete();
    };
    const close = (): void => (answered ? subscriber.complete() : fail(aborted('it has completed')));

    if (signal?.aborted) return abort();
    signal?.addEventListener('abort', abort);
    scope.open.add(close);
    subscriber.add(() => {
      signal?.removeEventListener('abort', abort);
      scope.open.delete(close);
      waiting.unsubscribe();
    });
    if (kind === 'persistent') {
      // Between `arrive` and `land` the call's own reply is being stored, and `land` emits that.
      subscriber.add(revisions.watch(key, () => (answered || !waiting.closed) && catchUp()));
    }

    if (this.#cached) emit(this.#cached);
    if (!answered && !waiting.closed) waiting.add(scope.queue.add({ key, args, options, start, fail }));
    else if (kind !== 'persistent') subscriber.complete();
  }

  #toResult(record: QueryCacheRecord<TData, TArgs>): QueryTaskCached<TData, TArgs> {
    const validate = this.#options?.cache?.validate ?? this.#scope.validate;
    const hasValidCache = isDated(record) && validate(record, this.#args);
    // Spelled out, as spreading would double the cost of a cached call.
    const { value, args, transaction, created, updated, updates, mutated } = record;
    const key = this.#key;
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
    this.#scope.log.write?.('query_completed', this.#key, {
      data: result.value,
      hasValidCache: result.status === 'complete' || result.hasValidCache,
    });
  }
}

function isDated<T extends QueryCacheRecord>(record: T): record is T & { updated: number } {
  return record.updated !== undefined;
}
