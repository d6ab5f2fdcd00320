import { brand } from '../../support/brand.ts';
import type { QueryClientRequest } from './types.ts';

/** A query was given up (`abort`), or failed (`error`), with the last thing thrown as `cause`. */
export class QueryClientError<TArgs = unknown> extends Error {
  static {
    brand(this, 'QueryClientError');
  }
  override name = 'QueryClientError';
  declare readonly type: 'error' | 'abort';
  declare readonly request?: QueryClientRequest<TArgs>;

  constructor(
    type: 'error' | 'abort',
    details: { message: string; cause?: unknown; request?: QueryClientRequest<TArgs> },
  ) {
    super(details.message, details);
    this.type = type;
    this.request = details.request;
  }
}

export const ACCOUNT_CHANGED = 'the account has changed';

export function aborted(why: string, cause?: unknown): QueryClientError {
  return new QueryClientError('abort', { message: `The query was aborted: ${why}.`, cause });
}
