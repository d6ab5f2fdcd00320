import { copyForm } from './copy-form.ts';
import { isPlain } from './canonical.ts';

/**
 * A call's arguments as they are now, so that a later change by the caller reaches neither a retry nor the cache.
 * Data is copied at any depth. Functions, files and instances of other classes are passed on as they are.
 * `copies` has the objects met so far, since a query with its own key may have cycles in its arguments.
 */
export function snapshot<T>(value: T, copies?: Map<object, unknown>): T {
  if (!value || typeof value !== 'object') return value;
  if (copies?.has(value)) return copies.get(value) as T;
  const type: unknown = value.constructor;
  const Type = type as new (source: unknown) => T;
  if (isIterator(value)) {
    const items = [...value];
    if (items.length) return snapshot(items, copies) as T;
    // Making the key has most likely used it up, and the answer for no items must not be kept under that key.
    throw new TypeError(
      'An iterator in the arguments can be read only once. Pass an array: [...map.keys()].',
    );
  }
  if (type === Array || isPlain(value)) {
    const copy = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
    for (const key in copy) {
      // Most arguments are flat, and making a map would take longer than copying them.
      if (typeof copy[key] === 'object')
        copy[key] = snapshot(copy[key], (copies ??= new Map()).set(value, copy));
    }
    return copy as T;
  }
  if (type === Map || type === Set) return new Type(snapshot([...(value as T & Iterable<unknown>)], copies));
  if (([Date, URL, URLSearchParams, Headers] as unknown[]).includes(type)) return new Type(value);
  return type === FormData ? (copyForm(value as T & FormData) as T) : value;
}

/** True for what can be read only once, as `map.keys()` and generators can. */
function isIterator(value: Partial<IterableIterator<unknown>>): value is IterableIterator<unknown> {
  return 'next' in value && value[Symbol.iterator]?.() === value;
}
