import { slot } from './copies.ts';
import type { Brand } from './slots.ts';

/**
 * Makes `instanceof type` hold for instances made by another copy of this package, as when an app
 * bundles its own. Subclasses that are not branded themselves keep the ordinary check.
 */
export function brand(type: { prototype: object }, name: Brand): void {
  const mark = slot<true>(name, 1);
  mark.set(type.prototype, true);
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: object, candidate: unknown): boolean {
      return this === type
        ? mark.get(candidate) === true
        : Function.prototype[Symbol.hasInstance].call(this, candidate);
    },
  });
}
