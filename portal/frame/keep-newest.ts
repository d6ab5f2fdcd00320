/** Browsers keep no more entries than this for a tab. */
const MOST_ENTRIES = 100;

/** Stores something for a history entry, and forgets what has gone longest without a write. */
export function keepNewest<T>(map: Map<string, T>, key: string, value: T): void {
  map.delete(key);
  map.set(key, value);
  if (map.size > MOST_ENTRIES) map.delete(map.keys().next().value as string);
}
