export { QueryClient, QueryClient as default } from './client.ts';
export { QueryClientError } from './error.ts';
export { type AnyQueryClientEvent, QueryClientEvent } from './events.ts';
export type * from './types.ts';
