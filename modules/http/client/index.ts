export type * from '../types.ts';
// Every client can send tokens, so the name that Fusion gives to those that do is an alias.
export { HttpClient, HttpClient as HttpClientMsal } from './client.ts';
export type { HttpClientCreateOptions, IHttpClient } from './types.ts';
