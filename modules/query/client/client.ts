import { Observable, Subject } from 'rxjs';
import { brand } from '../../support/brand.ts';
import { slot } from '../../support/copies.ts';
import type { Receiver } from '../../support/shared-requests.ts';
import { snapshot } from '../../support/snapshot.ts';
import { watchAccount } from '../../support/watch-account.ts';
import { EventLog } from '../event-log.ts';
import { ACCOUNT_CHANGED, type QueryClientError } from './error.ts';
import { type AnyQueryClientEvent, QueryClientEvent } from './events.ts';
import { CLIENT_COMPLETED, type ClientScope, transact } from './transaction.ts';
import type {
  QueryClientCtorOptions,
  QueryClientJob,
  QueryClientOptions,
  QueryClientResult,
  QueryFn,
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

  constructor(fn: QueryFn<TData, TArgs>, options?: QueryClientCtorOptions) {
    if (typeof fn !== 'function') {
      throw new TypeError('A query needs a function: new Query({ client: { fn } }) or new QueryClient(fn).');
    }
    this.#scope = {
      fn,
      retry: options?.retry,
      running: new Map(),
      log: new EventLog(QueryClientEvent),
      values: new Subject(),
      errors: new Subject(),
      checkAccount: watchAccount(() => this.cancel(undefined, ACCOUNT_CHANGED)),
    };
    SEND.set(this, (...request: Parameters<Send<TData, TArgs>>) => transact(this.#scope, ...request));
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
    // A subject replays its ending to a late subscriber, so only the result has to be kept.
    const ending = new Subject<never>();
    let result: QueryClientResult<TData, TArgs>;
    const transaction = transact(this.#scope, snapshot(args), options, {
      next(reply): void {
        result = reply;
        ending.complete();
      },
      error: (error) => ending.error(error),
    });
    const cancel = (reason?: string): void => this.cancel(transaction, reason);
    const job = new Observable<QueryClientResult<TData, TArgs>>((subscriber) => {
      const complete = (): void => {
        subscriber.next(result);
        subscriber.complete();
      };
      subscriber.add(ending.subscribe({ complete, error: (error: unknown) => subscriber.error(error) }));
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
    for (const id of transaction ? [transaction] : [...running.keys()]) running.get(id)?.(reason);
  }

  /** Aborts every request, refuses new ones and ends the streams. */
  complete(): void {
    this.#scope.closed = true;
    this.cancel(undefined, CLIENT_COMPLETED);
    const { log, values, errors } = this.#scope;
    for (const stream of [log, values, errors]) stream.complete();
  }
}
