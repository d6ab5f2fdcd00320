/** A longer `setTimeout` fires at once. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** Deadlines of one length, which therefore fall due in the order they were set, and share one timer. */
export class Expiry {
  readonly #deadlines = new Map<string, number>();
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
    this.#deadlines.delete(key);
    this.#deadlines.set(key, Date.now() + this.#lifetime);
    this.#schedule();
  }

  stop(key: string): void {
    this.#deadlines.delete(key);
    this.#schedule();
  }

  /** Expires what is due. */
  sweep(): void {
    const now = Date.now();
    for (const [key, deadline] of this.#deadlines) {
      if (deadline > now) break;
      this.#deadlines.delete(key);
      this.#expire(key);
    }
    this.#schedule();
  }

  #schedule(): void {
    if (!this.#punctual || !this.#deadlines.size) {
      clearTimeout(this.#timer);
      this.#timer = undefined;
    } else if (!this.#timer) {
      const [next = 0] = this.#deadlines.values();
      const wake = (): void => {
        this.#timer = undefined;
        this.sweep();
      };
      this.#timer = setTimeout(wake, Math.min(Math.max(next - Date.now(), 0), LONGEST_TIMEOUT));
      // A cache is no reason for a Node process to stay up.
      (this.#timer as { unref?(): void }).unref?.();
    }
  }
}
