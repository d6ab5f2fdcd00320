import { firstValueFrom, isObservable, type Observable } from 'rxjs';
import type { MaybePromise } from './types.ts';

/** A value now, later, or as the first emission of a stream. Strings and arrays are plain values. */
export type Eventual<T> = T | PromiseLike<T> | Observable<T>;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Makes an `Eventual` awaitable. A stream that ends empty gives `undefined`. */
export function firstOf<T>(value: Eventual<T>): MaybePromise<T | undefined> {
  return isObservable(value) ? firstValueFrom(value, { defaultValue: undefined }) : value;
}

/** Settles as `work` does, or rejects with the signal's reason as soon as it aborts. */
export function abortable<T>(work: MaybePromise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return Promise.resolve(work);
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort);
    void Promise.resolve(work)
      .then(resolve, reject)
      .then(() => signal.removeEventListener('abort', abort));
  });
}
