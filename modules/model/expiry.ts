import { ageOf, type Moment, now } from '../support/clock.ts';
import { isYounger } from '../support/is-younger.ts';
import { LONGEST_TIMER_MS } from '../support/retry.ts';

/** Deadlines of one length, which therefore fall due in the order they were set, and share one timer. */
export class Expiry {
  /** When each key's lifetime began. */
  readonly #starts = new Map<string, Moment>();
  readonly #lifetime: number;
  readonly #expire: (key: string) => void;
  #timer?: ReturnType<typeof setTimeout>;
  #punctual = false;

  constructor(lifetime: number, expire: (key: string) => void) {
    this.#lifetime = lifetime;
    this.#expire = expire;
  }

  /** Whether someone would notice an expiry. If not, `sweep` is enough, and no timer keeps the model alive. */
  set punctual(punctual: boolean) {
    this.#punctual = punctual;
    this.#schedule();
  }

  start(key: string): void {
    this.#starts.delete(key);
    this.#starts.set(key, now());
    this.#schedule();
  }

  stop(key: string): void {
    this.#starts.delete(key);
    this.#schedule();
  }

  /** Expires what is due. */
  sweep(): void {
    for (const [key, start] of this.#starts) {
      if (isYounger(start, this.#lifetime)) break;
      this.#starts.delete(key);
      this.#expire(key);
    }
    this.#schedule();
  }

  #schedule(): void {
    if (!this.#punctual || !this.#starts.size || this.#lifetime === Infinity) {
      clearTimeout(this.#timer);
      this.#timer = undefined;
    } else if (!this.#timer) {
      const [first] = this.#starts.values();
      const left = this.#lifetime - ageOf(first as Moment);
      const wake = (): void => {
        this.#timer = undefined;
        this.sweep();
      };
      this.#timer = setTimeout(wake, Math.min(Math.max(left, 0), LONGEST_TIMER_MS));
      // A cache is no reason for a Node process to stay up.
      (this.#timer as { unref?(): void }).unref?.();
    }
  }
}
