import { checkAmount } from './check-amount.ts';
import { LruMap } from './lru-map.ts';

/** The entries of a cache that can be observed. Watched keys are never evicted. */
export class WatchedMap<T> extends LruMap<T> {
  readonly #watchers = new Map<string, Set<() => void>>();

  constructor(evict: (key: string) => void, maxEntries = 10_000) {
    super((key) => this.isWatched(key) || evict(key), checkAmount('maxEntries', maxEntries));
  }

  get size(): number {
    return this.links.size;
  }

  entries(): [string, T][] {
    return Array.from(this.links, ([key, link]) => [key, link.value]);
  }

  /** Reads without counting as a use. */
  peek(key: string): T | undefined {
    return this.links.get(key)?.value;
  }

  isWatched(key: string): boolean {
    return this.#watchers.has(key);
  }

  /** Keeps the key, and calls `watcher` on each `notify`, until the returned function is called. */
  watch(key: string, watcher: () => void): () => void {
    const watchers = this.#watchers.get(key) ?? new Set();
    this.#watchers.set(key, watchers.add(watcher));
    return () => {
      if (!watchers.delete(watcher) || watchers.size) return;
      this.#watchers.delete(key);
      // Reading the key puts it back in line for eviction.
      this.get(key);
      this.trim();
    };
  }

  notify(key: string): void {
    this.#watchers.get(key)?.forEach((watcher) => watcher());
  }
}
