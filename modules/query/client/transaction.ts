import type { Subject } from 'rxjs';
import type { Receiver } from '../../support/shared-requests.ts';
import { snapshot } from '../../support/snapshot.ts';
import type { EventLog } from '../event-log.ts';
import { newId } from '../new-id.ts';
import { aborted, QueryClientError } from './error.ts';
import type { AnyQueryClientEvent, QueryClientEventData } from './events.ts';
import { withRetry } from './retry.ts';
import type {
  QueryClientOptions,
  QueryClientRequest,
  QueryClientResult,
  QueryFn,
  RetryOptions,
} from './types.ts';

/** What the transactions of one client share. */
export interface ClientScope<TData, TArgs> {
  readonly fn: QueryFn<TData, TArgs>;
  readonly retry?: RetryOptions;
  /** What cancels each transaction that is under way, by its id. */
  readonly running: Map<string, (reason?: string) => void>;
  readonly log: EventLog<QueryClientEventData<TData, TArgs>, AnyQueryClientEvent<TData, TArgs>>;
  readonly values: Subject<TData>;
  readonly errors: Subject<QueryClientError<TArgs>>;
  /** Cancels the transactions if the account that they began under has left. */
  readonly checkAccount: () => void;
  closed?: boolean;
}

export const CLIENT_COMPLETED = 'its client has completed';

/** Runs one request with its retries, until the first of success, failure and cancellation. Returns its id. */
export function transact<TData, TArgs>(
  scope: ClientScope<TData, TArgs>,
  args: TArgs,
  options: QueryClientOptions,
  receiver: Receiver<QueryClientResult<TData, TArgs>>,
): string {
  const { log, running } = scope;
  const { signal, retry } = options;
  const transaction = newId();
  const created = Date.now();
  const errors: unknown[] = [];
  const request: QueryClientRequest<TArgs> = { transaction, args, created, errors };
  const controller = new AbortController();

  /** Returns true only the first time, so that the receiver hears of one ending. */
  const settle = (): boolean => {
    signal?.removeEventListener('abort', onAbort);
    return running.delete(transaction);
  };
  const cancel = (reason = 'it was canceled'): void => {
    if (!settle()) return;
    receiver.error(Object.assign(aborted(reason, signal?.reason), { request }));
    controller.abort();
    log.write?.('query_client_job_canceled', transaction, { reason });
  };
  const onAbort = (): void => cancel();
  const succeed = (value: TData): void => {
    if (!settle()) return;
    log.write?.('query_client_job_completed', transaction, { payload: value });
    receiver.next({ status: 'complete', value, completed: Date.now(), transaction, args, created, errors });
    scope.values.next(value);
  };
  const fail = (cause: unknown): void => {
    if (!settle()) return;
    const message = `The query failed: ${(cause as Error | undefined)?.message ?? String(cause)}`;
    const error = new QueryClientError('error', { message, cause, request });
    log.write?.('query_client_job_error', transaction, { error });
    // The caller of a single try gets what was thrown, as if it had called the function itself.
    receiver.error(errors.length > 1 ? error : cause);
    scope.errors.next(error);
  };
  const attempt = (): ReturnType<QueryFn<TData>> => {
    log.write?.('query_client_job_executing', transaction);
    // The function may change its arguments too, as `ids.shift()` does, so each try gets its own.
    return scope.fn(snapshot(args), controller.signal);
  };
  const onFailure = (error: unknown): void => {
    errors.push(error);
    log.write?.('query_client_job_failed', transaction, { error });
  };

  scope.checkAccount();
  running.set(transaction, cancel);
  signal?.addEventListener('abort', onAbort);
  log.write?.('query_client_job_requested', transaction, { args, options });
  if (scope.closed) cancel(CLIENT_COMPLETED);
  if (signal?.aborted) cancel();
  const count = countOf(retry) ?? countOf(scope.retry);
  const delay = retry?.delay ?? scope.retry?.delay;
  withRetry(attempt, { count, delay }, controller.signal, onFailure).then(succeed, fail);
  return transaction;
}

function countOf(retry?: RetryOptions): number | undefined {
  return retry?.count ?? retry?.attempts;
}
