import { canonical } from './canonical.ts';

/**
 * JSON with sorted keys at every depth, so that equal arguments give one key. No arguments give `default`.
 * Values that JSON would write alike, such as any two sets, patterns or files, are told apart.
 */
export function hashKey(args: unknown): string {
  try {
    // A replacer makes `JSON.stringify` several times slower, and the commonest arguments need none.
    return JSON.stringify(args, isFlatAndSorted(args) ? undefined : canonical) ?? 'default';
  } catch (cause) {
    throw new TypeError('Cannot make a cache key: pass arguments that fit JSON, or your own key function.', {
      cause,
    });
  }
}

/** True for an object such as `{ page: 2, search: 'pump' }`, in which `canonical` would change nothing. */
function isFlatAndSorted(args: unknown): boolean {
  if (args?.constructor !== Object || Symbol.iterator in (args as object)) return false;
  let previous = '';
  for (const key in args) {
    const value: unknown = args[key as never];
    if (key < previous || !(typeof value === 'string' || Number.isFinite(value))) return false;
    previous = key;
  }
  return true;
}
