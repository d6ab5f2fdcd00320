import { FLIGHTS, type QueryCache, REVISIONS, type Revision } from './cache/cache.ts';
import { type QueryClient, SEND } from './client/client.ts';
import type { Receiver } from './client/transaction.ts';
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

/** One fetch of a key, and all who wait for its reply. */
class Flight<TData, TArgs> implements Receiver<TData, TArgs> {
  readonly passengers = new Set<Passenger<TData, TArgs>>();
  readonly #carrier: Carrier<TData, TArgs>;
  readonly #key: string;
  readonly #job: JobData<TArgs>;
  readonly #before?: Revision<TData, TArgs>;
  #transaction?: string;

  constructor(carrier: Carrier<TData, TArgs>, key: string, job: JobData<TArgs>) {
    this.#carrier = carrier;
    this.#key = key;
    this.#job = job;
    this.#before = carrier.cache[REVISIONS].peek(key);
  }

  launch(): void {
    const { cache, client } = this.#carrier;
    const { args, options } = this.#job;
    cache[FLIGHTS].set(this.#key, this);
    this.#transaction = client[SEND](args, { retry: options?.retry }, this);
  }

  /** The request is aborted when the last passenger has left. */
  leave(passenger: Passenger<TData, TArgs>): void {
    this.passengers.delete(passenger);
    if (this.passengers.size) return;
    this.#withdraw();
    if (this.#transaction) this.#carrier.client.cancel(this.#transaction);
  }

  next(reply: QueryClientResult<TData, TArgs>): void {
    const { cache, log } = this.#carrier;
    const { taskId, args } = this.#job;
    const { value, transaction } = reply;
    const stored = this.#withdraw();
    const aboard = [...this.passengers];
    for (const each of aboard) each.landing = true;
    try {
      if (stored) {
        cache.setItem(this.#key, { value, args, transaction });
        log.write?.('query_cache_added', this.#key, { taskId, args, data: value, transaction });
        log.write?.('query_job_completed', this.#key, { ...this.#job, transaction });
      }
    } finally {
      for (const each of aboard) each.land(reply, stored, this.#before);
    }
  }

  error(failure: unknown): void {
    this.#withdraw();
    for (const each of [...this.passengers]) each.crash(failure, this.#carrier.client);
  }

  /** True if the cache still expected this flight. */
  #withdraw(): boolean {
    const flights = this.#carrier.cache[FLIGHTS];
    return flights.get(this.#key) === this && flights.delete(this.#key);
  }
}

/**
 * Joins the fetch that the cache expects for a key, whichever query launched it, or launches one.
 * Returns a function with which to leave.
 */
export function board<TData, TArgs>(
  carrier: Carrier<TData, TArgs>,
  passenger: Passenger<TData, TArgs>,
  taskId: string,
): () => void {
  const { key, args, options } = passenger;
  const existing = carrier.cache[FLIGHTS].get(key) as Flight<TData, TArgs> | undefined;
  const flight = existing ?? new Flight(carrier, key, { taskId, args, options });
  flight.passengers.add(passenger);
  if (!existing) flight.launch();
  return () => flight.leave(passenger);
}
