import { FLIGHTS, type QueryCache, REVISIONS, type Revision } from './cache/cache.ts';
import { type QueryClient, SEND } from './client/client.ts';
import type { QueryClientResult } from './client/types.ts';
import type { JobData, QueryLog } from './events.ts';

/** What a flight needs of the query that launches it. */
export interface Carrier<TData, TArgs> {
  readonly cache: QueryCache<TData, TArgs>;
  readonly client: QueryClient<TData, TArgs>;
  readonly log: QueryLog<TData, TArgs>;
}

export interface Passenger<TData, TArgs> extends Omit<JobData<TArgs>, 'taskId'> {
  readonly key: string;
  landing: boolean;
  /** `stored` is false for a reply that the cache refused. `before` is what it held at the launch. */
  land(reply: QueryClientResult<TData, TArgs>, stored: boolean, before?: Revision<TData, TArgs>): void;
  crash(error: unknown, client: QueryClient<TData, TArgs>): void;
}

interface Flight<TData, TArgs> {
  passengers: Set<Passenger<TData, TArgs>>;
  cancel?: () => void;
}

/**
 * Joins the fetch that the cache expects for a key, whichever query launched it, or launches one.
 * Returns a function with which to leave. The request is aborted when the last passenger has.
 */
export function board<TData, TArgs>(
  { cache, client, log }: Carrier<TData, TArgs>,
  passenger: Passenger<TData, TArgs>,
  taskId: string,
): () => void {
  const { key, args, options } = passenger;
  const flights = cache[FLIGHTS] as Map<string, Flight<TData, TArgs>>;
  const existing = flights.get(key);
  const flight = existing ?? { passengers: new Set() };
  const { passengers } = flight;
  /** True if the cache still expected this flight. */
  const withdraw = (): boolean => flights.get(key) === flight && flights.delete(key);
  passengers.add(passenger);

  if (!existing) {
    const before = cache[REVISIONS].peek(key);
    const next = (reply: QueryClientResult<TData, TArgs>): void => {
      const { value, transaction } = reply;
      const stored = withdraw();
      const aboard = [...passengers];
      for (const each of aboard) each.landing = true;
      try {
        if (stored) {
          cache.setItem(key, { value, args, transaction });
          log.write?.('query_cache_added', key, { taskId, args, data: value, transaction });
          log.write?.('query_job_completed', key, { taskId, args, options, transaction });
        }
      } finally {
        for (const each of aboard) each.land(reply, stored, before);
      }
    };
    const error = (failure: unknown): void => {
      withdraw();
      const aboard = [...passengers];
      for (const each of aboard) each.crash(failure, client);
    };
    flights.set(key, flight);
    const transaction = client[SEND](args, { retry: options?.retry }, next, error);
    flight.cancel = () => client.cancel(transaction);
  }

  return () => {
    passengers.delete(passenger);
    if (passengers.size) return;
    withdraw();
    flight.cancel?.();
  };
}
