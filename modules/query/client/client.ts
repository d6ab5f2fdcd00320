import { Observable, type Subscriber } from 'rxjs';
import { Emitter } from '../../support/emitter.ts';
import { brand } from '../../support/brand.ts';
import { slot } from '../../support/copies.ts';
import type { Receiver } from '../../support/shared-requests.ts';
import { snapshot } from '../../support/snapshot.ts';
import { watchAccount } from '../../support/watch-account.ts';
import { EventLog } from '../event-log.ts';
import { ACCOUNT_CHANGED, type QueryClientError } from './error.ts';
import { type AnyQueryClientEvent, QueryClientEvent } from './events.ts';
import { type ClientScope, Transaction } from './transaction.ts';
import type {
  QueryClientCtorOptions,
  QueryClientJob,
  QueryClientOptions,
  QueryClientResult,
  QueryFn,
  RetryOptions,
} from './types.ts';

/** Starts a request, and returns the id of its transaction. */
type Send<TData, TArgs> = (
  args: TArgs,
  options: QueryClientOptions,
  receiver: Receiver<QueryClientResult<TData, TArgs>>,
) => string;

const SEND = slot<unknown>('send', 1);

/** How a Query uses a client of any copy of the package, without the cost of an observable. */
export function send<TData, TArgs>(
  client: QueryClient<TData, TArgs>,
  ...request: Parameters<Send<TData, TArgs>>
): string {
  // A client of the first release has a method here, which needs its `this`.
  return (SEND.get(client) as Send<TData, TArgs>).apply(client, request);
}

/** Runs a fetch function, with retries and cancellation. It has no cache and no queue. */
export class QueryClient<TData = unknown, TArgs = unknown> {
  static {
    brand(this, 'QueryClient');
  }
  readonly #scope: ClientScope<TData, TArgs>;
  readonly #retry?: RetryOptions;
  #closed = false;

  constructor(fn: QueryFn<TData, TArgs>, options?: QueryClientCtorOptions) {
    if (typeof fn !== 'function') {
      throw new TypeError('A query needs a function: new Query({ client: { fn } }) or new QueryClient(fn).');
    }
    this.#scope = {
      fn,
      running: new Map(),
      log: new EventLog(QueryClientEvent),
      values: new Emitter(),
      errors: new Emitter(),
      checkAccount: watchAccount(() => this.cancel(undefined, ACCOUNT_CHANGED)),
    };
    this.#retry = options?.retry;
    SEND.set(this, this.#send.bind(this));
  }

  get event$(): Observable<AnyQueryClientEvent<TData, TArgs>> {
    return this.#scope.log.asObservable();
  }

  /** The value of each request that succeeds. */
  get success$(): Observable<TData> {
    return this.#scope.values.asObservable();
  }

  /** The error of each request that fails for good. */
  get error$(): Observable<QueryClientError<TArgs>> {
    return this.#scope.errors.asObservable();
  }

  /** Starts a request at once. */
  query(args: TArgs, options: QueryClientOptions = {}): QueryClientJob<TData, TArgs> {
    const ending = new Emitter<never>();
    let tell: (subscriber: Subscriber<QueryClientResult<TData, TArgs>>) => void;
    const transaction = this.#send(snapshot(args), options, {
      next(result): void {
        tell = (subscriber): void => {
          subscriber.next(result);
          subscriber.complete();
        };
        ending.complete();
      },
      error(error): void {
        tell = (subscriber): void => subscriber.error(error);
        ending.complete();
      },
    });
    const cancel = (reason?: string): void => this.cancel(transaction, reason);
    const job = new Observable<QueryClientResult<TData, TArgs>>((subscriber) => {
      // A late subscriber finds `ending` complete, and is told the outcome at once.
      subscriber.add(ending.subscribe({ complete: () => tell(subscriber) }));
      return () => ending.observed || cancel();
    });
    return Object.assign(job, { transaction, cancel });
  }

  nextAsync(args: TArgs, options?: QueryClientOptions): Promise<QueryClientResult<TData, TArgs>> {
    return new Promise((next, error) => this.query(args, options).subscribe({ next, error }));
  }

  /** Aborts one request, or all of them. */
  cancel(transaction?: string, reason?: string): void {
    const { running } = this.#scope;
    for (const id of transaction ? [transaction] : [...running.keys()]) running.get(id)?.cancel(reason);
  }

  /** Aborts every request, refuses new ones and ends the streams. */
  complete(): void {
    this.#closed = true;
    this.cancel(undefined, 'its client has completed');
    const { log, values, errors } = this.#scope;
    for (const stream of [log, values, errors]) stream.complete();
  }

  #send(
    args: TArgs,
    options: QueryClientOptions,
    receiver: Receiver<QueryClientResult<TData, TArgs>>,
  ): string {
    const { signal, retry } = options;
    this.#scope.checkAccount();
    const transaction = new Transaction(this.#scope, args, receiver, signal);
    this.#scope.log.write?.('query_client_job_requested', transaction.id, { args, options });
    if (this.#closed) this.complete();
    if (signal?.aborted) transaction.cancel();
    transaction.run({
      count: countOf(retry) ?? countOf(this.#retry),
      delay: retry?.delay ?? this.#retry?.delay,
    });
    return transaction.id;
  }
}

function countOf(retry?: RetryOptions): number | undefined {
  return retry?.count ?? retry?.attempts;
}
