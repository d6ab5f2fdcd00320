export { QueryCache, QueryCache as default } from './cache.ts';
export { type AnyQueryCacheEvent, QueryCacheEvent } from './events.ts';
export type * from './types.ts';
