import { isYounger } from '../support/is-younger.ts';
import type { RequestObserver } from '../support/shared-requests.ts';
import { snapshot } from '../support/snapshot.ts';
import { pageTenure } from '../support/tenure.ts';
import type { CacheEntry } from './cache/entry.ts';
import type { Entries, Fetches, FetchJob } from './cache/internals.ts';
import type { QueryCacheRecord } from './cache/types.ts';
import { type CallInput, type CallPhase, hasEnded, isWaiting, nextPhase } from './call-phase.ts';
import { aborted, ACCOUNT_CHANGED, QueryClientError } from './client/error.ts';
import type { QueryClientResult } from './client/types.ts';
import type { JobData } from './events.ts';
import { Fetch, type FetchScope } from './fetch.ts';
import type { TaskQueue, Waiter } from './task-queue.ts';
import type { CacheValidator, QueryAsyncOptions, QueryTaskCached, QueryTaskValue } from './types.ts';

/** What the calls of one query share. */
export interface CallScope<TData, TArgs> extends FetchScope<TData, TArgs> {
  readonly entries: Entries<TData, TArgs>;
  readonly fetches: Fetches<TData, TArgs>;
  readonly queue: TaskQueue<TData, TArgs>;
  readonly validate?: CacheValidator<TData, TArgs>;
  readonly expire: number;
  readonly open: Set<QueryCall<TData, TArgs>>;
  /** Held here, so that an open call keeps its query's watch on the account alive. */
  readonly checkAccount: () => void;
}

/** A subscriber, or without `next` the two ends of a promise. */
interface Caller<T> {
  readonly closed?: boolean;
  next?(result: T): void;
  error(error: unknown): void;
  complete(last: T): void;
}

/** One caller's way from the cache, through the queue and a fetch, to a result. `call-phase.ts` has its states. */
export class QueryCall<TData, TArgs>
  implements Waiter<TArgs>, RequestObserver<QueryClientResult<TData, TArgs>, FetchJob<TData, TArgs>>
{
  declare readonly key: string;
  declare readonly args: TArgs;
  declare readonly options?: QueryAsyncOptions<TData, TArgs>;
  /** The cached result, if it leaves nothing to fetch. */
  readonly answer?: QueryTaskCached<TData, TArgs>;
  readonly #scope: CallScope<TData, TArgs>;
  #phase: CallPhase = 'waiting';
  #caller?: Caller<QueryTaskValue<TData, TArgs>>;
  #tenure?: number;
  /** The caller's latest result, and the entry that the cache held then. */
  #last?: QueryTaskValue<TData, TArgs>;
  #seen?: CacheEntry<TData, TArgs>;
  /** The call's turn in the queue, and the entry that the cache held when that began. */
  #taskId = '';
  #entryAtTurn?: CacheEntry<TData, TArgs>;
  #leaveQueue?: () => void;
  #leaveFetch?: () => void;
  /** Only a persistent call watches its entry. */
  #unwatch?: () => void;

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
    this.#seen = scope.entries.get(key);
    const cached = this.#seen && this.#toResult(this.#seen.record);
    this.#last = cached;
    if (cached && (cached.hasValidCache || options?.skipResolve || options?.cache?.suppressInvalid)) {
      this.answer = cached;
      this.#phase = 'answered';
      scope.log.write?.('query_cache_hit', key, { cacheEntry: cached });
      this.#logResult(cached);
    } else {
      this.args = snapshot(args);
      scope.log.write?.('query_cache_miss', key);
    }
  }

  /** Delivers the results. Returns a function with which the caller leaves. */
  run(caller: Caller<QueryTaskValue<TData, TArgs>>, persistent?: boolean): () => void {
    const { entries, open, queue } = this.#scope;
    const signal = this.options?.signal;
    this.#caller = caller;
    this.#tenure = pageTenure();
    open.add(this);
    signal?.addEventListener('abort', this);
    if (persistent) {
      // While the call's own reply is being stored, `onReply` is about to emit it.
      this.#unwatch = entries.watch(this.key, () => this.#phase === 'receiving' || this.#catchUp());
    }

    if (signal?.aborted) this.handleEvent();
    else if (this.#last) caller.next?.(this.#last);
    if (caller.closed) this.#dispatch('leave');
    if (this.answer) this.#dispatch('answer');
    if (this.#phase === 'waiting') this.#leaveQueue = queue.add(this);
    this.#leaveUnlessWaiting();
    return () => this.#dispatch('leave');
  }

  onTurn(taskId: string): void {
    const { key, args, options } = this;
    const { entries, fetches } = this.#scope;
    // Another query, or a write, may have answered while this call stood in the queue.
    this.#catchUp();
    if (this.#last?.status === 'cache' && this.#last.hasValidCache) this.#finish();
    if (this.#phase !== 'waiting') return;

    const entry = entries.peek(key);
    const underWay = fetches.get(key);
    // A caller who asks after a write expects the server's word on it, which an earlier fetch cannot bring.
    if (underWay && entry?.writes?.some((write) => write.missedBy === underWay)) fetches.withdraw(key);
    this.#taskId = taskId;
    this.#entryAtTurn = entry;
    const job: JobData<TArgs> = { taskId, args, options };
    this.#leaveFetch = fetches.join(key, new Fetch(this.#scope, key, job), this);
    this.#leaveUnlessWaiting();
  }

  onDrop(error: unknown): void {
    this.#dispatch('lose', error);
  }

  beforeReply(): void {
    this.#dispatch('reply');
  }

  onReply(reply: QueryClientResult<TData, TArgs>, { stored }: FetchJob<TData, TArgs>): void {
    const { value, args, transaction, created, completed } = reply;
    const entry = this.#scope.entries.peek(this.key);
    const holdsNewer = entry !== this.#entryAtTurn && entry?.record.transaction !== transaction;
    if (entry && (holdsNewer || entry.record.mutated !== undefined)) {
      this.#catchUp();
    } else {
      this.#seen = entry;
      // An earlier caller may have invalidated the entry from its callback.
      if (stored && !entry?.invalidated) {
        this.#emit({ status: 'complete', value, key: this.key, transaction, created, complete: completed });
      } else {
        this.#emit(this.#toResult({ value, args, transaction, created }));
      }
    }
    this.#finish();
    // A persistent caller may have written to the entry from its callback.
    if (this.#unwatch) this.#catchUp();
  }

  onError(error: unknown, { client }: FetchJob<TData, TArgs>): void {
    // If another query's client was shut down under the shared fetch, this query's client takes over.
    const wasAborted = error instanceof QueryClientError && error.type === 'abort';
    if (wasAborted && client !== this.#scope.client) this.onTurn(this.#taskId);
    else this.#dispatch('lose', error);
  }

  /** The query has completed. */
  close(): void {
    this.#dispatch('close', aborted('it has completed'));
  }

  /** Ends the call if the account that it began under has left. */
  checkAccount(): void {
    if (this.#tenure !== pageTenure()) this.#dispatch('close', aborted(ACCOUNT_CHANGED));
  }

  /** The caller's own signal has aborted. A stream can just end, but a promise has nothing to give. */
  handleEvent(): void {
    this.#scope.log.write?.('query_aborted', this.key);
    if (this.#caller?.next) this.#dispatch('leave');
    else this.#dispatch('fail', aborted('its signal aborted', this.options?.signal?.reason));
  }

  /** Moves to the next phase, lets go of what that has no use for, and tells the caller of an ending. */
  #dispatch(input: CallInput, error?: unknown): void {
    const phase = nextPhase(this.#phase, input, !!this.#unwatch);
    if (phase === this.#phase) return;
    this.#phase = phase;
    if (hasEnded(phase)) {
      this.options?.signal?.removeEventListener('abort', this);
      this.#scope.open.delete(this);
      this.#unwatch?.();
    }
    this.#leaveUnlessWaiting();
    if (phase === 'failed') this.#caller?.error(error);
    if (phase === 'completed') this.#caller?.complete(this.#last as QueryTaskValue<TData, TArgs>);
  }

  /** This also follows each join, which runs the fetch function and listeners, and so may end the call. */
  #leaveUnlessWaiting(): void {
    if (isWaiting(this.#phase)) return;
    this.#leaveFetch?.();
    this.#leaveQueue?.();
  }

  #finish(): void {
    if (!isWaiting(this.#phase)) return;
    this.#logResult(this.#last as QueryTaskValue<TData, TArgs>);
    this.#dispatch('answer');
  }

  #emit(result: QueryTaskValue<TData, TArgs>): void {
    this.#last = result;
    this.#caller?.next?.(result);
  }

  /** Emits the entry if the caller has not seen it. */
  #catchUp(): void {
    this.checkAccount();
    const entry = hasEnded(this.#phase) ? undefined : this.#scope.entries.peek(this.key);
    if (!entry || entry === this.#seen) return;
    this.#seen = entry;
    try {
      this.#emit(this.#toResult(entry.record));
    } catch (error) {
      // The caller's `validate` threw, which must not reach whoever made the write.
      this.#dispatch('fail', error);
    }
  }

  #toResult(record: QueryCacheRecord<TData, TArgs>): QueryTaskCached<TData, TArgs> {
    const validate = this.options?.cache?.validate ?? this.#scope.validate;
    const hasValidCache =
      isDated(record) &&
      (validate
        ? validate(record, this.args)
        : isYounger({ wall: record.updated, steady: this.#seen?.steady }, this.#scope.expire));
    // The fields are spelled out, because spreading is slow enough to show in a cached call.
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

  #logResult(result: QueryTaskValue<TData, TArgs>): void {
    this.#scope.log.write?.('query_completed', this.key, {
      data: result.value,
      hasValidCache: result.status === 'complete' || result.hasValidCache,
    });
  }
}

function isDated<T extends QueryCacheRecord>(record: T): record is T & { updated: number } {
  return record.updated !== undefined;
}
