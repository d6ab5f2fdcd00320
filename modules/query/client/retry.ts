import { isObservable, Observable, type ObservableInput } from 'rxjs';
import { firstValueOr, isThenable } from '../../support/async.ts';
import { LONGEST_TIMER_MS } from '../../support/retry.ts';
import type { Receiver } from '../../support/shared-requests.ts';
import type { RetryOptions } from './types.ts';

const EMPTY = Symbol();
/** The key by which one library of observables takes another's. */
const OBSERVABLE = Symbol.observable ?? '@@observable';

/** Work that may be tried several times. It hears of its ending once, and never before the running code is done. */
export interface Retried<T> extends Receiver<T> {
  attempt(): ObservableInput<T>;
  /** Hears of each try that fails, the last one included. */
  onFailure?(error: unknown): void;
}

/**
 * Gives `work` the first value of the first try that succeeds. Once the signal aborts, nothing more is started.
 * An async loop would be shorter, but adds a tenth to the time of a request that succeeds at once.
 */
export function withRetry<T>(
  work: Retried<T>,
  options: RetryOptions,
  signal: AbortSignal,
  retries = 0,
): void {
  const onFailure = async (error: unknown): Promise<void> => {
    const { count = 0, delay } = options;
    try {
      signal.throwIfAborted();
      work.onFailure?.(error);
      if (!(retries < count)) throw error;
      if (delay) await first(typeof delay === 'function' ? delay(error) : pause(delay), signal);
      withRetry(work, options, signal, retries + 1);
    } catch (cause) {
      work.error(cause);
    }
  };
  let outcome: PromiseLike<T | typeof EMPTY>;
  try {
    signal.throwIfAborted();
    outcome = first(work.attempt(), signal);
  } catch (error) {
    outcome = Promise.reject(error);
  }
  Promise.resolve(outcome).then(
    (value) =>
      value === EMPTY ? onFailure(new Error('Its function ended without a value.')) : work.next(value),
    onFailure,
  );
}

/** Takes what RxJS's `from` does, whose adapters the language now has built in. */
function first<T>(input: ObservableInput<T>, signal: AbortSignal): PromiseLike<T | typeof EMPTY> {
  if (input instanceof Promise) return input;
  signal.throwIfAborted();
  const stream: Observable<T> | undefined = isObservable(input) ? input : Object(input)[OBSERVABLE]?.();
  if (stream) return firstValueOr(stream, EMPTY, signal);
  return isThenable(input) ? (input as PromiseLike<T>) : firstIn(input as AsyncIterable<T>);
}

async function firstIn<T>(values: AsyncIterable<T>): Promise<T | typeof EMPTY> {
  if (![Symbol.iterator, Symbol.asyncIterator].some((key) => key in Object(values))) {
    throw new TypeError('Its function gave neither a promise nor an observable. Make it async.');
  }
  for await (const value of values) return value;
  return EMPTY;
}

function pause(ms: number): Observable<void> {
  return new Observable((subscriber) => {
    const timer = setTimeout(() => subscriber.next(), Math.min(ms, LONGEST_TIMER_MS));
    return () => clearTimeout(timer);
  });
}
