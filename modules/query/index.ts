export { QueryCache } from './cache/cache.ts';
export { QueryClient } from './client/client.ts';
export { QueryClientError } from './client/error.ts';
export type { QueryFn, RetryOptions } from './client/types.ts';
export { type AnyQueryEvent, QueryEvent } from './events.ts';
export * as operators from './operators.ts';
export { Query, Query as default } from './query.ts';
export type * from './types.ts';
