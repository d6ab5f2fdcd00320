import { isObservable, Observable, type ObservableInput } from 'rxjs';
import { firstValueOr, isThenable } from '../../support/async.ts';
import { LONGEST_TIMER_MS } from '../../support/retry.ts';
import type { RetryOptions } from './types.ts';

const EMPTY = Symbol();
/** The key by which one library of observables takes another's. */
const OBSERVABLE = Symbol.observable ?? '@@observable';

/** Gives the first value of the first try that succeeds. Once the signal aborts, nothing more is started. */
export async function withRetry<T>(
  attempt: () => ObservableInput<T>,
  { count = 0, delay }: RetryOptions,
  signal: AbortSignal,
  onFailure?: (error: unknown) => void,
): Promise<T> {
  for (let retries = 0; ; retries++) {
    signal.throwIfAborted();
    try {
      const value = await first(attempt(), signal);
      if (value === EMPTY) throw new Error('Its function ended without a value.');
      return value;
    } catch (error) {
      signal.throwIfAborted();
      onFailure?.(error);
      if (!(retries < count)) throw error;
      if (delay) await first(typeof delay === 'function' ? delay(error) : pause(delay), signal);
    }
  }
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
