import { Observable, Subscription } from 'rxjs';

/**
 * A stream of whatever `onValue`, which must not throw, emits for each value of another. It is for the operators
 * that the package exports: RxJS's `map` and `filter` bring machinery that the modules have no other use for.
 */
export function relayed<T, U>(
  stream: Observable<T>,
  onValue: (value: T, emit: (value: U) => void) => void,
): Observable<U> {
  return new Observable((subscriber) => {
    // RxJS takes an observer that is also a subscription as it is, so a stream that emits at once learns when to stop.
    const observer = Object.assign(new Subscription(), {
      next(value: T): void {
        try {
          onValue(value, (result) => subscriber.next(result));
        } catch (error) {
          subscriber.error(error);
        }
      },
      error: (error: unknown) => subscriber.error(error),
      complete: () => subscriber.complete(),
    });
    subscriber.add(observer);
    stream.subscribe(observer);
  });
}
