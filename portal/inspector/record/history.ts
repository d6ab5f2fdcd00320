export const HISTORY_LIMIT = 500;

/** The latest entries, by a number that is unique to each. */
export class History<TEntry extends { id: number }> {
  /** Whether older entries have made way. */
  overflowed = false;
  readonly #entries = new Map<number, TEntry>();

  get newestFirst(): TEntry[] {
    return [...this.#entries.values()].reverse();
  }

  get(id: number): TEntry | undefined {
    return this.#entries.get(id);
  }

  add(entry: TEntry): TEntry {
    this.#entries.set(entry.id, entry);
    if (this.#entries.size > HISTORY_LIMIT) {
      this.#entries.delete(this.#entries.keys().next().value as number);
      this.overflowed = true;
    }
    return entry;
  }

  clear(): void {
    this.#entries.clear();
    this.overflowed = false;
  }
}
