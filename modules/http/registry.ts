import { perAccount, type Tenure } from '../support/tenure.ts';
import type { HttpClientConfigurator, HttpClientOptions, HttpEndpoint } from './configurator.ts';

/** The part of service discovery that HTTP needs. */
export interface ServiceLocator {
  resolveService(
    key: string,
    allowCache: boolean,
  ): Promise<{ uri: string; scopes?: string[]; defaultScopes?: string[] }>;
}

export interface ClientRecipe extends HttpClientOptions {
  /** For a discovered service: gives its current address. */
  locate?: () => Promise<HttpEndpoint>;
}

/** Options with no address of their own add to the client that has one. */
function addTo(base: ClientRecipe, options: HttpClientOptions): ClientRecipe {
  const { baseUri, locate } = base;
  const { defaultScopes } = options;
  return {
    ...base,
    ...options,
    baseUri,
    defaultScopes: defaultScopes ?? base.defaultScopes,
    locate: locate && defaultScopes ? async () => ({ ...(await locate()), defaultScopes }) : locate,
    onCreate(client): void {
      base.onCreate?.(client);
      const { uri, defaultScopes: scopes } = client;
      const inherited = defaultScopes ? 0 : scopes?.length;
      options.onCreate?.(client);
      // The callback has given the client an address after all. That one must not get the other's token.
      if (client.uri !== uri && client.defaultScopes === scopes)
        client.defaultScopes = scopes?.slice(inherited);
    },
  };
}

/** Finds how to make a named client: explicit registration, then endpoint, then discovery, then the parent. */
export class ClientRegistry {
  readonly #config: HttpClientConfigurator;
  readonly #parent?: ClientRegistry;
  readonly #discovery: () => Promise<ServiceLocator>;
  /** The outcome of each service's latest look-up, so that a new client knows its `uri` at once. */
  readonly #located: () => Map<string, ClientRecipe>;

  constructor(
    config: HttpClientConfigurator,
    parent: ClientRegistry | undefined,
    tenure: () => Tenure | undefined,
    discovery: () => Promise<ServiceLocator>,
  ) {
    this.#located = perAccount(tenure, () => new Map());
    this.#config = config;
    this.#parent = parent;
    this.#discovery = discovery;
  }

  find(name: string): ClientRecipe | undefined {
    const own = this.#config.clients.get(name);
    if (own?.baseUri !== undefined) return own;
    const below = this.#findUnregistered(name);
    return own && below ? addTo(below, own) : (own ?? below);
  }

  /** Starts the look-ups without waiting for them. The first request meets any failure again. */
  prefetch(): void {
    for (const name of this.#config.services.keys()) {
      this.find(name)
        ?.locate?.()
        .catch(() => {});
    }
  }

  #findUnregistered(name: string): ClientRecipe | undefined {
    const endpoint = this.#config.endpoints.get(name);
    const service = this.#config.services.get(name);
    if (endpoint || !service) return endpoint ?? this.#parent?.find(name);
    if (service.baseUri) return service;
    return { ...this.#located().get(name), ...service, locate: () => this.#locate(name) };
  }

  async #locate(name: string): Promise<HttpEndpoint> {
    const located = this.#located();
    let found: ClientRecipe;
    try {
      const { uri, scopes, defaultScopes } = await (await this.#discovery()).resolveService(name, true);
      found = { baseUri: uri, defaultScopes: scopes ?? defaultScopes };
    } catch (error) {
      // An outage must not send requests to another address than usual.
      const inherited = (error as Error).name === 'ServiceNotFoundError' && this.#parent?.find(name);
      if (!inherited) throw error;
      found = { ...inherited, ...(await inherited.locate?.()) };
    }
    located.set(name, found);
    return found;
  }
}
