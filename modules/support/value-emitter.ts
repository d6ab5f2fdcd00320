import { Observable } from 'rxjs';
import { Emitter } from './emitter.ts';

/** An `Emitter` that keeps its latest value, and gives that to each new subscriber at once. */
export class ValueEmitter<T> extends Observable<T> {
  readonly #changes = new Emitter<T>();
  #value: T;

  constructor(value: T) {
    super((subscriber) => {
      this.#changes.subscribe(subscriber);
      subscriber.next(this.#value);
    });
    this.#value = value;
  }

  get value(): T {
    return this.#value;
  }

  next(value: T): void {
    this.#value = value;
    this.#changes.next(value);
  }

  complete(): void {
    this.#changes.complete();
  }
}
