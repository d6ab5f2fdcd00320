// An app may bundle its own copy of this package, of any release, so an object may come from another copy.
// Private fields and plain `instanceof` do not work across copies. Registered symbols do, and all of them
// are listed in slots.ts.
import type { SlotId } from './slots.ts';

/** A place on an object where one copy of the package leaves a value for any other. Use it as a `WeakMap`. */
export interface Slot<T> {
  get(owner: unknown): T | undefined;
  set(owner: object, value: T): void;
}

/**
 * Declares a slot. The name and the version are a promise about the shape of the value, since bundles that
 * are deployed go on reading it. The shape may gain optional members. Any other change needs a new version,
 * which is another slot, and the owner then fills both.
 *
 * @example
 * const TREE = slot<Tree>('app.tree', 1);
 * TREE.set(this, TREE.get(parent) ?? createTree());
 */
export function slot<T>(...[name, version]: SlotId): Slot<T> {
  // The first release had no versions, and its names are version 1.
  const key = Symbol.for(version === 1 ? `portico.${name}` : `portico.${name}@${version}`);
  return {
    get: (owner) => (owner as Record<symbol, T> | null | undefined)?.[key],
    set(owner, value): void {
      (owner as Record<symbol, T>)[key] = value;
    },
  };
}
