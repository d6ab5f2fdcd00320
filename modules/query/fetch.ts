import type { Receiver } from '../support/shared-requests.ts';
import type { QueryCache } from './cache/cache.ts';
import type { FetchJob } from './cache/internals.ts';
import { type QueryClient, send } from './client/client.ts';
import type { QueryClientResult } from './client/types.ts';
import type { JobData, QueryLog } from './events.ts';

/** What a fetch needs of the query that starts it. */
export interface FetchScope<TData, TArgs> {
  readonly cache: QueryCache<TData, TArgs>;
  readonly client: QueryClient<TData, TArgs>;
  readonly log: QueryLog<TData, TArgs>;
}

/** Asks a query's client for one key, and puts the reply in its cache. */
export class Fetch<TData, TArgs> implements FetchJob<TData, TArgs> {
  transaction?: string;
  stored = false;
  readonly #scope: FetchScope<TData, TArgs>;
  readonly #key: string;
  readonly #job: JobData<TArgs>;

  constructor(scope: FetchScope<TData, TArgs>, key: string, job: JobData<TArgs>) {
    this.#scope = scope;
    this.#key = key;
    this.#job = job;
  }

  get args(): TArgs {
    return this.#job.args;
  }

  get client(): QueryClient<TData, TArgs> {
    return this.#scope.client;
  }

  send(receiver: Receiver<QueryClientResult<TData, TArgs>>): () => void {
    // The first caller's signal is not passed on, because others may still be waiting when it aborts.
    this.transaction = send(this.client, this.args, { retry: this.#job.options?.retry }, receiver);
    return () => this.client.cancel(this.transaction);
  }

  store({ value, transaction }: QueryClientResult<TData, TArgs>): void {
    const { cache, log } = this.#scope;
    const { taskId, args } = this.#job;
    this.stored = true;
    cache.setItem(this.#key, { value, args, transaction });
    log.write?.('query_cache_added', this.#key, { taskId, args, data: value, transaction });
    log.write?.('query_job_completed', this.#key, { ...this.#job, transaction });
  }
}
