import type { MaybePromise } from '../core/types.ts';
import { fetchList, type PageRequest } from '../documents/fetch-list.ts';
import type { DocumentLimits } from '../documents/json-document.ts';
import type { IHttpClient } from '../http/index.ts';
// oxlint-disable-next-line no-restricted-imports -- a bad status gives the error that any JSON call does
import { jsonSelector } from '../http/selectors/json-selector.ts';
import { readItems } from './item-list.ts';
import { readItem } from './item.ts';
import { encode, queryString } from './odata.ts';
import type { ContextItem, QueryContextParameters, RelatedContextParameters } from './types.ts';

type Lookup<TArgs, TResult> = (args: TArgs, signal: AbortSignal) => MaybePromise<TResult>;

/** A client with all three look-ups, as the built-in ones are. */
export interface BuiltInClient {
  get: Lookup<{ id: string }, ContextItem | undefined>;
  query: Lookup<QueryContextParameters | string, ContextItem[]>;
  related: Lookup<RelatedContextParameters, ContextItem[]>;
}

export const TIMEOUT_MS = 30_000;

/** A search runs at every pause in typing, so it does not page through all that a large service has. */
const ENOUGH_RESULTS = 200;

function itemPath(id: string): string {
  // No encoding keeps these from being read as a path to another route.
  if (/^\.{0,2}$/.test(id)) throw new TypeError(`"${id}" is not a context id.`);
  return `/contexts/${encode(id)}/`;
}

function withQuery(path: string, query: string): string {
  const version = new URLSearchParams(query).has('api-version') ? '' : 'api-version=1.0';
  return `${path}?${[query, version].filter(Boolean).join('&')}`;
}

export function createRestClient(
  http: Pick<IHttpClient, 'json'>,
  report: (error: unknown) => void,
  limits?: DocumentLimits,
): BuiltInClient {
  const list = async (
    path: string,
    query: string,
    signal: AbortSignal,
    enough?: number,
  ): Promise<ContextItem[]> => {
    const request: PageRequest = (url, read) =>
      http.json(url, {
        signal,
        timeout: TIMEOUT_MS,
        selector: (response) => (response.ok ? read(response) : jsonSelector(response)),
      });
    const { content } = await fetchList(withQuery(path, query), request, { ...limits, enough });
    return [...readItems(content, path, report, limits).values()];
  };
  return {
    async get({ id }, signal) {
      const path = itemPath(id);
      return readItem(await http.json(withQuery(path, ''), { signal, timeout: TIMEOUT_MS }), path);
    },
    query(parameters, signal) {
      const query = queryString(parameters);
      const top = new URLSearchParams(query).get('$top');
      return list('/contexts/', query, signal, Number(top) || ENOUGH_RESULTS);
    },
    related: ({ item, filter }, signal) =>
      list(`${itemPath(item.id)}relations`, queryString({ filter }), signal),
  };
}
