import type { QueryCache } from './cache/cache.ts';
import type { FetchJob } from './cache/internals.ts';
import { type QueryClient, send } from './client/client.ts';
import type { JobData, QueryLog } from './events.ts';

/** What a fetch needs of the query that starts it. */
export interface FetchScope<TData, TArgs> {
  readonly cache: QueryCache<TData, TArgs>;
  readonly client: QueryClient<TData, TArgs>;
  readonly log: QueryLog<TData, TArgs>;
}

/** Asks a query's client for one key, and puts the reply in its cache. */
export function createFetch<TData, TArgs>(
  { cache, client, log }: FetchScope<TData, TArgs>,
  key: string,
  job: JobData<TArgs>,
): FetchJob<TData, TArgs> {
  const { taskId, args, options } = job;
  return {
    args,
    client,
    transaction: undefined,
    stored: false,
    send(receiver): () => void {
      // The first caller's signal is not passed on, because others may still be waiting when it aborts.
      this.transaction = send(client, args, { retry: options?.retry }, receiver);
      return () => client.cancel(this.transaction);
    },
    store({ value, transaction }): void {
      this.stored = true;
      cache.setItem(key, { value, args, transaction });
      log.write?.('query_cache_added', key, { taskId, args, data: value, transaction });
      log.write?.('query_job_completed', key, { ...job, transaction });
    },
  };
}
