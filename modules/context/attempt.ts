import type { Observable } from 'rxjs';
import type { ContextChangeError } from './errors.ts';
import { answerOf } from './answer.ts';
import type { Proposal } from './peer.ts';

/** One run of a change through one instance, which may be overtaken whenever it waits. */
export class Attempt {
  proposal: Proposal = {};
  /** Listeners are told, not asked: those of a hidden app, and those of a forced change. */
  told = false;
  readonly #obstacle: () => ContextChangeError | undefined;
  #lookup?: AbortController;

  /** `obstacle` gives the reason why the change is no longer wanted, if there is one. */
  constructor(obstacle: () => ContextChangeError | undefined) {
    this.#obstacle = obstacle;
  }

  /** Throws once the change is no longer wanted. Call it after every wait. */
  check(): void {
    const obstacle = this.#obstacle();
    if (obstacle) throw obstacle;
  }

  /** Waits for a look-up, which `review` can give up. */
  lookUp<T>(answer: Observable<T>): Promise<T> {
    this.#lookup = new AbortController();
    return answerOf(answer, this.#lookup.signal).finally(() => (this.#lookup = undefined));
  }

  /** Gives up the look-up, if the change is no longer wanted. */
  review(): void {
    if (this.#lookup && this.#obstacle()) this.#lookup.abort();
  }
}
