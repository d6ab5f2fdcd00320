import { defer, Observable, type ObservableInput } from 'rxjs';
import { firstValueOr } from '../../support/async.ts';
import type { RetryOptions } from './types.ts';

const EMPTY = Symbol();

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

function first<T>(input: ObservableInput<T>, signal: AbortSignal): Promise<T | typeof EMPTY> {
  if (input instanceof Promise) return input;
  signal.throwIfAborted();
  // `defer` does what `from` would, without bringing the schedulers into the bundle.
  return firstValueOr(
    defer(() => input),
    EMPTY,
    signal,
  );
}

function pause(ms: number): Observable<void> {
  return new Observable((subscriber) => {
    const timer = setTimeout(() => subscriber.next(), ms);
    return () => clearTimeout(timer);
  });
}
