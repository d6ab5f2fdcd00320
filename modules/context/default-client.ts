import { messageOf } from '../core/errors.ts';
import { readJsonDocument } from '../core/json-document.ts';
import type { ModuleInitializerArgs } from '../core/types.ts';
import type { IHttpClientProvider } from '../http/index.ts';
import type { IServiceDiscoveryProvider } from '../service-discovery/index.ts';
import type { ContextConfig } from './configurator.ts';
import { type BuiltInClient, createRestClient } from './rest-client.ts';
import { createStaticClient } from './static-client.ts';

type Neighbours = Pick<ModuleInitializerArgs, 'hasModule' | 'requireInstance'>;

/** Uses the HTTP client named `context`, else the discovered service of that name, else the static items. */
export function createDefaultClient(
  { items, limits, onError = console.warn }: ContextConfig,
  { hasModule, requireInstance }: Neighbours,
): BuiltInClient {
  let listed: Promise<BuiltInClient> | undefined;

  const load = async (
    source: NonNullable<typeof items>,
    http?: IHttpClientProvider,
  ): Promise<BuiltInClient> => {
    if (!('url' in source)) return createStaticClient(source, 'context.items', onError, limits);
    const { url, scopes = [] } = source;
    if (!http && scopes.length > 0) throw new Error(`${url} has scopes, which need the http module. Add it.`);
    const response = await (http?.createClient({ baseUri: url, defaultScopes: [...scopes] }).fetch('') ??
      fetch(url));
    return createStaticClient(await readJsonDocument(response, url, limits), url, onError, limits);
  };

  // Asked for each request, so that an override of the service, or its recovery, takes effect.
  const connect = async (): Promise<BuiltInClient> => {
    const http = hasModule('http') ? await requireInstance<IHttpClientProvider>('http') : undefined;
    if (http?.hasClient('context')) return createRestClient(http.createClient('context'), onError);
    try {
      const discovery = await requireInstance<IServiceDiscoveryProvider>('serviceDiscovery');
      return createRestClient(await discovery.createClient('context'), onError);
    } catch (cause) {
      if (!items) {
        throw new Error(
          `Context items have no source. Add a "context" service or HTTP client, or a list of items. ${messageOf(cause)}`,
          { cause },
        );
      }
    }
    return (listed ??= load(items, http).catch((error: unknown) => {
      listed = undefined;
      throw error;
    }));
  };

  return {
    get: async (args, signal) => (await connect()).get(args, signal),
    query: async (args, signal) => (await connect()).query(args, signal),
    related: async (args, signal) => (await connect()).related(args, signal),
  };
}
