import type { MaybePromise } from '../core/types.ts';
import { readItem, readItems } from './item.ts';
import type { ContextItem, QueryContextParameters, RelatedContextParameters } from './types.ts';

type Lookup<TArgs, TResult> = (args: TArgs, signal: AbortSignal) => MaybePromise<TResult>;

/** A client with all three look-ups, as the built-in ones are. */
export interface BuiltInClient {
  get: Lookup<{ id: string }, ContextItem | undefined>;
  query: Lookup<QueryContextParameters | string, ContextItem[]>;
  related: Lookup<RelatedContextParameters, ContextItem[]>;
}

interface JsonClient {
  json(path: string, init: { signal: AbortSignal; timeout: number }): Promise<unknown>;
}

export const TIMEOUT_MS = 30_000;

// Unlike encodeURIComponent, this does not throw on half an emoji.
const encode = (text: string): string =>
  String(new URLSearchParams({ '': text }))
    .slice(1)
    .replaceAll('+', '%20');

const quote = (value: string): string => `'${value.replaceAll("'", "''")}'`;

function queryString(parameters: QueryContextParameters | string): string {
  if (typeof parameters === 'string') return parameters.replace(/^\?/, '').replaceAll('#', '%23');
  const { search, filter: { type, externalId } = {} } = parameters;
  const filter = [
    type?.length && `type in (${type.map(quote).join()})`,
    externalId && `externalId eq ${quote(externalId)}`,
  ]
    .filter(Boolean)
    .join(' and ');
  return [search && `$search=${encode(search)}`, filter && `$filter=${encode(filter)}`]
    .filter(Boolean)
    .join('&');
}

function itemPath(id: string): string {
  // No encoding keeps these from being read as a path to another route.
  if (/^\.{0,2}$/.test(id)) throw new TypeError(`"${id}" is not a context id.`);
  return `/contexts/${encode(id)}/`;
}

export function createRestClient(http: JsonClient, report: (error: unknown) => void): BuiltInClient {
  const request = (path: string, query: string, signal: AbortSignal): Promise<unknown> => {
    const version = new URLSearchParams(query).has('api-version') ? '' : 'api-version=1.0';
    return http.json(`${path}?${[query, version].filter(Boolean).join('&')}`, {
      signal,
      timeout: TIMEOUT_MS,
    });
  };
  const list = async (
    path: string,
    parameters: QueryContextParameters | string,
    signal: AbortSignal,
  ): Promise<ContextItem[]> => [
    ...readItems(await request(path, queryString(parameters), signal), path, report).values(),
  ];
  return {
    get: async ({ id }, signal) => readItem(await request(itemPath(id), '', signal), itemPath(id)),
    query: (parameters, signal) => list('/contexts/', parameters, signal),
    related: ({ item, filter }, signal) => list(`${itemPath(item.id)}relations`, { filter }, signal),
  };
}
