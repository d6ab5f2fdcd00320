import { brand } from '../support/brand.ts';
import { messageOf } from '../support/message-of.ts';
import type { ContextItem } from './types.ts';

/**
 * Throw it from a client's `query` or from the context filter to word the picker's message yourself.
 *
 * @example
 * builder.setContextFilter((items) => {
 *   if (items.length > 100) throw new FusionContextSearchError({ title: 'Too many matches' });
 *   return items;
 * });
 */
export class FusionContextSearchError extends Error {
  static {
    brand(this, 'FusionContextSearchError');
  }
  override name = 'FusionContextSearchError';
  declare readonly title: string;
  declare readonly description: string | undefined;

  constructor({ title, description }: { title: string; description?: string }, options?: ErrorOptions) {
    super(description ?? title, options);
    this.title = title;
    this.description = description;
  }
}

const EXPLANATIONS = {
  vetoed: 'a listener vetoed it.',
  superseded: 'a later request took its place.',
  invalid: 'this instance does not accept it. Check its context types, or pass { resolve: true }.',
  unresolvable: 'no item was found for it.',
  suspended: 'a hidden app cannot choose.',
  disposed: 'its instance was disposed.',
};

export type ContextChangeReason = keyof typeof EXPLANATIONS;

/** A change of context did not happen. */
export class ContextChangeError extends Error {
  static {
    brand(this, 'ContextChangeError');
  }
  override name = 'ContextChangeError';
  declare readonly reason: ContextChangeReason;

  /** `target` is the item or id that was asked for, and `null` for a request to clear. */
  constructor(reason: ContextChangeReason, target?: ContextItem | string | null, options?: ErrorOptions) {
    const name = typeof target === 'string' ? target : (target?.title ?? target?.id);
    const change = target === null ? 'cleared' : name === undefined ? 'changed' : `changed to "${name}"`;
    super(
      `The context was not ${change}: ${options ? messageOf(options.cause) : EXPLANATIONS[reason]}`,
      options,
    );
    this.reason = reason;
  }
}

/** Gives any failure a reason, and keeps the reason of one that has it. */
export function asChangeError(
  cause: unknown,
  reason: ContextChangeReason,
  target?: ContextItem | string | null,
): ContextChangeError {
  return cause instanceof ContextChangeError ? cause : new ContextChangeError(reason, target, { cause });
}
