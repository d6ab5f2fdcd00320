/** Stand-ins for the objects whose contents cannot be read. They are random, as two copies may share a cache. */
const identities = new WeakMap<object, number>();

/** A replacer for `JSON.stringify`, with which equal values give the same text and others do not. */
export function canonical(_key: string, value: unknown): unknown {
  if (value instanceof RegExp || (typeof value === 'number' && !Number.isFinite(value))) {
    return { $literal: String(value) };
  }
  if (!value || typeof value !== 'object') return value;
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)];
  const keys = Object.keys(value);
  // The contents of a file cannot be read, nor those of a class that shows no fields, such as `ArrayBuffer`.
  if (!isPlain(value) && (!keys.length || value instanceof Blob)) {
    if (!identities.has(value)) identities.set(value, Math.random());
    return { $object: identities.get(value) };
  }
  // Copying takes a third of a cached call's time, and keys that are in order need none.
  if (keys.every((key, index) => key >= (keys[index - 1] ?? ''))) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** True for an object of no class, also one from another window. */
export function isPlain(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}
