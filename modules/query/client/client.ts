import { AsyncSubject, lastValueFrom, Observable, Subject } from 'rxjs';
import { brand } from '../../brand.ts';
import { EventLog } from '../event-log.ts';
import { newId } from '../new-id.ts';
import { aborted, QueryClientError } from './error.ts';
import { type AnyQueryClientEvent, QueryClientEvent, type QueryClientEventData } from './events.ts';
import { withRetry } from './retry.ts';
import type {
  QueryClientCtorOptions,
  QueryClientJob,
  QueryClientOptions,
  QueryClientRequest,
  QueryClientResult,
  QueryFn,
  RetryOptions,
} from './types.ts';

/** A Query's way in, without the cost of an observable. Registered, as it may come from another copy. */
export const SEND = Symbol.for('portico.send');

/** Runs a fetch function, with retries and cancellation. It has no cache and no queue. */
export class QueryClient<TData = unknown, TArgs = unknown> {
  static {
    brand(this, 'QueryClient');
  }
  readonly #fn: QueryFn<TData, TArgs>;
  readonly #retry?: RetryOptions;
  /** What cancels each running transaction. */
  readonly #running = new Map<string, (reason?: string) => void>();
  readonly #log = new EventLog<QueryClientEventData<TData, TArgs>, AnyQueryClientEvent<TData, TArgs>>(
    QueryClientEvent,
  );
  readonly #values = new Subject<TData>();
  readonly #errors = new Subject<QueryClientError<TArgs>>();
  #closed = false;

  constructor(fn: QueryFn<TData, TArgs>, options?: QueryClientCtorOptions) {
    if (typeof fn !== 'function') {
      throw new TypeError('A query needs a function: new Query({ client: { fn } }) or new QueryClient(fn).');
    }
    this.#fn = fn;
    this.#retry = options?.retry;
  }

  get event$(): Observable<AnyQueryClientEvent<TData, TArgs>> {
    return this.#log.asObservable();
  }

  /** The value of each request that succeeds. */
  get success$(): Observable<TData> {
    return this.#values.asObservable();
  }

  /** The error of each request that fails for good. */
  get error$(): Observable<QueryClientError<TArgs>> {
    return this.#errors.asObservable();
  }

  /** Starts a request at once. */
  query(args: TArgs, options: QueryClientOptions = {}): QueryClientJob<TData, TArgs> {
    const outcome = new AsyncSubject<QueryClientResult<TData, TArgs>>();
    const next = (result: QueryClientResult<TData, TArgs>): void => {
      outcome.next(result);
      outcome.complete();
    };
    const transaction = this[SEND](args, options, next, (error) => outcome.error(error));
    const cancel = (reason?: string): void => this.cancel(transaction, reason);
    const job = new Observable<QueryClientResult<TData, TArgs>>((subscriber) => {
      outcome.subscribe(subscriber);
      return () => outcome.observed || cancel();
    });
    return Object.assign(job, { transaction, cancel });
  }

  /** Starts a request, which calls one of the two callbacks. Returns its transaction. */
  [SEND](
    args: TArgs,
    options: QueryClientOptions,
    onResult: (result: QueryClientResult<TData, TArgs>) => void,
    onError: (error: unknown) => void,
  ): string {
    const { signal, retry } = options;
    const transaction = newId();
    const request: QueryClientRequest<TArgs> = { transaction, args, created: Date.now(), errors: [] };
    const controller = new AbortController();
    const log = this.#log;

    /** True for the first of success, failure and cancellation. */
    const settle = (): boolean => {
      signal?.removeEventListener('abort', onAbort);
      return this.#running.delete(transaction);
    };
    const cancel = (reason = 'it was canceled'): void => {
      if (!settle()) return;
      onError(Object.assign(aborted(reason, signal?.reason), { request }));
      controller.abort();
      log.write?.('query_client_job_canceled', transaction, { reason });
    };
    const onAbort = (): void => cancel();
    const attempt = (): ReturnType<QueryFn<TData>> => {
      log.write?.('query_client_job_executing', transaction);
      return this.#fn(args, controller.signal);
    };
    const onFailure = (error: unknown): void => {
      request.errors.push(error);
      log.write?.('query_client_job_failed', transaction, { error });
    };
    const succeed = (value: TData): void => {
      if (!settle()) return;
      log.write?.('query_client_job_completed', transaction, { payload: value });
      onResult({ status: 'complete', value, completed: Date.now(), ...request });
      this.#values.next(value);
    };
    const fail = (cause: unknown): void => {
      if (!settle()) return;
      const message = `The query failed: ${(cause as Error | undefined)?.message ?? String(cause)}`;
      const error = new QueryClientError('error', { message, cause, request });
      log.write?.('query_client_job_error', transaction, { error });
      // The caller of a single try gets what was thrown, as if it had called the function itself.
      onError(request.errors.length > 1 ? error : cause);
      this.#errors.next(error);
    };

    this.#running.set(transaction, cancel);
    signal?.addEventListener('abort', onAbort);
    log.write?.('query_client_job_requested', transaction, { args, options });
    if (this.#closed) this.complete();
    if (signal?.aborted) cancel();
    const count = countOf(retry) ?? countOf(this.#retry);
    const delay = retry?.delay ?? this.#retry?.delay;
    withRetry(attempt, { count, delay }, controller.signal, onFailure).then(succeed, fail);
    return transaction;
  }

  nextAsync(args: TArgs, options?: QueryClientOptions): Promise<QueryClientResult<TData, TArgs>> {
    return lastValueFrom(this.query(args, options));
  }

  /** Aborts one request, or all of them. */
  cancel(transaction?: string, reason?: string): void {
    for (const each of transaction ? [transaction] : [...this.#running.keys()])
      this.#running.get(each)?.(reason);
  }

  /** Aborts every request, refuses new ones and ends the streams. */
  complete(): void {
    this.#closed = true;
    this.cancel(undefined, 'its client has completed');
    for (const stream of [this.#log, this.#values, this.#errors]) stream.complete();
  }
}

function countOf(retry?: RetryOptions): number | undefined {
  return retry?.count ?? retry?.attempts;
}
