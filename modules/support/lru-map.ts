/** A ring of links, because moving a key to the end of a large `Map` again and again is not constant time. */
class Link<T> {
  older: Link<T> = this;
  newer: Link<T> = this;
  declare key: string;
  declare value: T;

  unlink(): void {
    this.older.newer = this.newer;
    this.newer.older = this.older;
    this.older = this.newer = this;
  }
}

/** A map that drops its least recently used keys when it is too large. */
export class LruMap<T> {
  protected readonly links = new Map<string, Link<T>>();
  readonly #ring = new Link<T>();
  readonly #limit: number;
  readonly #evict: (key: string) => void;

  /** `evict` is asked to `delete` a key, along with whatever else its owner holds for it. It may decline. */
  constructor(evict: (key: string) => void, maxEntries: number) {
    this.#evict = evict;
    this.#limit = maxEntries;
  }

  get(key: string): T | undefined {
    const link = this.links.get(key);
    if (link) this.#makeNewest(link);
    return link?.value;
  }

  set(key: string, value: T): void {
    const link = this.links.get(key) ?? new Link();
    link.key = key;
    link.value = value;
    this.links.set(key, link);
    this.#makeNewest(link);
    this.trim();
  }

  delete(key: string): boolean {
    this.links.get(key)?.unlink();
    return this.links.delete(key);
  }

  /** Evicts what no longer fits. */
  protected trim(): void {
    const ring = this.#ring;
    while (this.links.size > this.#limit && ring.newer !== ring.older) {
      const oldest = ring.newer;
      // A key that stays leaves the ring until its next use, so that no later search passes it again.
      oldest.unlink();
      this.#evict(oldest.key);
    }
  }

  #makeNewest(link: Link<T>): void {
    link.unlink();
    link.older = this.#ring.older;
    link.newer = this.#ring;
    link.older.newer = this.#ring.older = link;
  }
}
