import { Observable, type Subscriber } from 'rxjs';

/**
 * What the modules use of RxJS's `Subject`. The real one looks through all its subscribers each time that one
 * leaves, and would add 0.5 kB to an app that brings only a query or an HTTP client.
 */
export class Emitter<T> extends Observable<T> {
  readonly #subscribers = new Set<Subscriber<T>>();
  #isComplete = false;

  constructor() {
    super((subscriber) => {
      if (this.#isComplete) return subscriber.complete();
      this.#subscribers.add(subscriber);
      return () => this.#subscribers.delete(subscriber);
    });
  }

  get observed(): boolean {
    return this.#subscribers.size > 0;
  }

  /** Whoever subscribes from a callback does not get the value that is being handed out. */
  next(value: T): void {
    if (this.observed) for (const subscriber of [...this.#subscribers]) subscriber.next(value);
  }

  complete(): void {
    this.#isComplete = true;
    for (const subscriber of this.#subscribers) subscriber.complete();
  }

  asObservable(): Observable<T> {
    return new Observable((subscriber) => this.subscribe(subscriber));
  }
}
