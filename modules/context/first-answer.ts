import type { Observable } from 'rxjs';

/**
 * The answer of a look-up, which ends by itself once it has given one. It fails with an `AbortError` if it is
 * stopped, or if its instance ends first.
 */
export function firstAnswer<T>(lookup: Observable<T>): { promise: Promise<T>; stop: () => void } {
  let stop!: () => void;
  const promise = new Promise<T>((resolve, reject) => {
    const subscription = lookup.subscribe({ next: resolve, error: reject });
    subscription.add(() => reject(new DOMException('Nobody waits for this context any more.', 'AbortError')));
    stop = () => subscription.unsubscribe();
  });
  return { promise, stop };
}
