import { Observable } from 'rxjs';
import { onSubscribe } from '../support/async.ts';

/**
 * The answer of a look-up, which ends by itself once it has given one. It fails with an `AbortError` if the signal
 * aborts, or if its instance ends first.
 */
export function answerOf<T>(lookup: Observable<T>, signal?: AbortSignal): Promise<T> {
  return new Promise<T>((resolve, reject) => {
    signal?.throwIfAborted();
    const subscription = lookup.subscribe({ next: resolve, error: reject });
    subscription.add(() => reject(new DOMException('Nobody waits for this context any more.', 'AbortError')));
    signal?.addEventListener('abort', () => subscription.unsubscribe());
  });
}

/** Makes one look-up of several. The signal aborts when nobody waits for the answer any more. */
export function lookupOf<T>(find: (signal: AbortSignal) => Promise<T>): Observable<T> {
  return new Observable((subscriber) => {
    const controller = new AbortController();
    let answered = false;
    // Aborting makes an exception, which is too slow to do for each of many followers that have their answer.
    subscriber.add(() => answered || controller.abort());
    return onSubscribe(() => find(controller.signal).finally(() => (answered = true))).subscribe(subscriber);
  });
}
