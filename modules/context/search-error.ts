import { brand } from '../support/brand.ts';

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
  readonly title: string;
  readonly description: string | undefined;

  constructor({ title, description }: { title: string; description?: string }, options?: ErrorOptions) {
    super(description ?? title, options);
    this.title = title;
    this.description = description;
  }
}
