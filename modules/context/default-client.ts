import { asDocumentError } from '../documents/fetch-document.ts';
import { fetchList, type ListAddress, type PageRequest } from '../documents/fetch-list.ts';
import { Outage } from '../support/outage.ts';
import { isTransient } from '../support/retry.ts';
import { snapshot } from '../support/snapshot.ts';
import type { ModuleInitializerArgs } from '../core/types.ts';
import type { IHttpClient, IHttpClientProvider } from '../http/index.ts';
import type { IServiceDiscoveryProvider } from '../service-discovery/index.ts';
import type { ContextConfig } from './configurator.ts';
import { type BuiltInClient, createRestClient, TIMEOUT_MS } from './rest-client.ts';
import { WRAP_SERVICE_CLIENT } from './service-client.ts';
import { staticClientFor } from './static-client.ts';

export interface Neighbours extends Pick<ModuleInitializerArgs, 'hasModule' | 'requireInstance'> {
  http: IHttpClientProvider | undefined;
}

/** Uses the HTTP client named `context`, else the discovered service of that name, else the static items. */
export function createDefaultClient(
  { items, limits, onError = console.warn }: ContextConfig,
  { hasModule, requireInstance, http }: Neighbours,
): BuiltInClient {
  let listed: Promise<BuiltInClient> | undefined;

  const download = async ({ url, scopes = [], credentials }: ListAddress): Promise<unknown> => {
    if (!http && scopes.length > 0) throw new Error(`${url} has scopes, which need the http module. Add it.`);
    const client = http?.createClient({ baseUri: url, defaultScopes: scopes });
    const request: PageRequest = (page, selector) =>
      client?.fetch(page === url ? '' : page, { credentials, selector, timeout: TIMEOUT_MS }) ??
      fetch(page, { credentials, signal: AbortSignal.timeout(TIMEOUT_MS) }).then(selector);
    try {
      return (await fetchList(url, request, limits)).content;
    } catch (cause) {
      throw asDocumentError(cause, url);
    }
  };

  const load = (source: NonNullable<typeof items>): Promise<BuiltInClient> =>
    'url' in source
      ? staticClientFor(download(source), source.url, onError, limits)
      : staticClientFor(source, 'context.items', onError, limits);

  const restClient = (client: IHttpClient): BuiltInClient => createRestClient(client, onError, limits);

  // Asked for each request, so that an override of the service, or its recovery, takes effect.
  const connect = async (): Promise<BuiltInClient> => {
    if (http?.hasClient('context')) return restClient(http.createClient('context'));
    if (hasModule('serviceDiscovery')) {
      try {
        const discovery = await requireInstance<IServiceDiscoveryProvider>('serviceDiscovery');
        // An expired list serves while it is refreshed, so that a search never waits for a discovery that is down.
        const { uri, scopes, defaultScopes } = await discovery.resolveService('context', true);
        const address = { baseUri: uri, defaultScopes: scopes ?? defaultScopes };
        const clients = await requireInstance<IHttpClientProvider>('http');
        const client = restClient(clients.createClient({ name: 'context', ...address }));
        return WRAP_SERVICE_CLIENT.get(discovery)?.(client, address) ?? client;
      } catch (error) {
        // A list of services that fails to load may well have had this one.
        if ((error as Error | undefined)?.name !== 'ServiceNotFoundError') throw error;
      }
    }
    if (!items) {
      throw new Error(
        'Context items have no source. Add a service or HTTP client named "context", or "context.items".',
      );
    }
    return (listed ??= load(items).catch((error: unknown) => {
      listed = undefined;
      throw error;
    }));
  };

  const outage = new Outage(onError);
  const asking =
    <TKind extends keyof BuiltInClient>(kind: TKind): BuiltInClient[TKind] =>
    async (given: unknown, signal: AbortSignal): Promise<never> => {
      // The answer is kept under the key of the arguments as they are now.
      const args = snapshot(given);
      try {
        const answer = await (await connect())[kind](args as never, signal);
        outage.end();
        return answer as never;
      } catch (error) {
        // Whoever asked gets every failure. Monitoring hears of those that are the service's or the network's.
        if (isTransient(error)) outage.fail(error);
        throw error;
      }
    };

  return { get: asking('get'), query: asking('query'), related: asking('related') };
}
