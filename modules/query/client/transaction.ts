import type { Emitter } from '../../support/emitter.ts';
import type { Receiver } from '../../support/shared-requests.ts';
import { snapshot } from '../../support/snapshot.ts';
import type { EventLog } from '../event-log.ts';
import { newId } from '../new-id.ts';
import { aborted, QueryClientError } from './error.ts';
import type { AnyQueryClientEvent, QueryClientEventData } from './events.ts';
import { type Retried, withRetry } from './retry.ts';
import type { QueryClientRequest, QueryClientResult, QueryFn, RetryOptions } from './types.ts';

/** What the transactions of one client share. */
export interface ClientScope<TData, TArgs> {
  readonly fn: QueryFn<TData, TArgs>;
  readonly running: Map<string, Transaction<TData, TArgs>>;
  readonly log: EventLog<QueryClientEventData<TData, TArgs>, AnyQueryClientEvent<TData, TArgs>>;
  readonly values: Emitter<TData>;
  readonly errors: Emitter<QueryClientError<TArgs>>;
  /** Cancels the transactions if the account that they began under has left. They keep this watch alive. */
  readonly checkAccount: () => void;
}

/** One request with its retries, until the first of success, failure and cancellation. */
export class Transaction<TData, TArgs> implements Retried<TData> {
  readonly id = newId();
  readonly #scope: ClientScope<TData, TArgs>;
  readonly #request: QueryClientRequest<TArgs>;
  readonly #receiver: Receiver<QueryClientResult<TData, TArgs>>;
  readonly #signal?: AbortSignal;
  readonly #controller = new AbortController();
  #mayRetry = false;

  constructor(
    scope: ClientScope<TData, TArgs>,
    args: TArgs,
    receiver: Receiver<QueryClientResult<TData, TArgs>>,
    signal?: AbortSignal,
  ) {
    this.#scope = scope;
    this.#request = { transaction: this.id, args, created: Date.now(), errors: [] };
    this.#receiver = receiver;
    this.#signal = signal;
    scope.running.set(this.id, this);
    signal?.addEventListener('abort', this);
  }

  run(retry: RetryOptions): void {
    this.#mayRetry = !!retry.count;
    withRetry(this, retry, this.#controller.signal);
  }

  attempt(): ReturnType<QueryFn<TData>> {
    this.#scope.log.write?.('query_client_job_executing', this.id);
    // The function may change its arguments too, as `ids.shift()` does, so each of several tries gets its own.
    const { args } = this.#request;
    return this.#scope.fn(this.#mayRetry ? snapshot(args) : args, this.#controller.signal);
  }

  onFailure(error: unknown): void {
    this.#request.errors.push(error);
    this.#scope.log.write?.('query_client_job_failed', this.id, { error });
  }

  cancel(reason = 'it was canceled'): void {
    if (!this.#settle()) return;
    this.#receiver.error(Object.assign(aborted(reason, this.#signal?.reason), { request: this.#request }));
    this.#controller.abort();
    this.#scope.log.write?.('query_client_job_canceled', this.id, { reason });
  }

  /** The caller's signal has aborted. */
  handleEvent(): void {
    this.cancel();
  }

  next(value: TData): void {
    if (!this.#settle()) return;
    const { transaction, args, created, errors } = this.#request;
    this.#scope.log.write?.('query_client_job_completed', transaction, { payload: value });
    this.#receiver.next({
      status: 'complete',
      value,
      completed: Date.now(),
      transaction,
      args,
      created,
      errors,
    });
    this.#scope.values.next(value);
  }

  error(cause: unknown): void {
    if (!this.#settle()) return;
    const request = this.#request;
    const message = `The query failed: ${(cause as Error | undefined)?.message ?? String(cause)}`;
    const error = new QueryClientError('error', { message, cause, request });
    this.#scope.log.write?.('query_client_job_error', this.id, { error });
    // The caller of a single try gets what was thrown, as if it had called the function itself.
    this.#receiver.error(request.errors.length > 1 ? error : cause);
    this.#scope.errors.next(error);
  }

  /** Returns true only the first time, so that the receiver hears of one ending. */
  #settle(): boolean {
    this.#signal?.removeEventListener('abort', this);
    return this.#scope.running.delete(this.id);
  }
}
