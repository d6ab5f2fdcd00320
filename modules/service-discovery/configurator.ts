import { brand } from '../support/brand.ts';
import { firstOf, type MaybePromise } from '../support/async.ts';
import { perAccount, TENURE, type Tenure } from '../support/tenure.ts';
import { withinTime } from '../support/within-time.ts';
import {
  BaseConfigBuilder,
  type ConfigBuilderCallback,
  type ConfigBuilderCallbackArgs,
} from '../core/config-builder.ts';
import { fetchList, type ListAddress, type PageRequest } from '../documents/fetch-list.ts';
import type { DocumentLimits } from '../documents/json-document.ts';
import type { IHttpClient } from '../http/client/types.ts';
import type { HttpClientOptions, IHttpClientConfigurator } from '../http/configurator.ts';
import type { IHttpClientProvider } from '../http/provider.ts';
import { cached, createDiscoveryClient, type IServiceDiscoveryClient, type ServiceMap } from './client.ts';
import { ServiceNotFoundError } from './errors.ts';
import { httpUrl, type OwnService, readServices, type ServiceEntry } from './service.ts';

export interface ServiceDiscoveryConfig {
  discoveryClient: IServiceDiscoveryClient;
  allowOverrides: boolean;
  onError: (error: unknown) => void;
  /** Gives the account that a look-up which begins now belongs to. The module sets it. */
  tenure?: () => Tenure | undefined;
}

/** The options of a discovered client. Its address and scopes come from the service, together. */
export type ServiceClientOptions<TClient extends IHttpClient = IHttpClient> = Omit<
  HttpClientOptions<TClient>,
  'baseUri' | 'defaultScopes'
>;

export interface ServiceListOptions {
  /** What a relative `url`, or a relative `uri` in an inline list, resolves against. Default: the page. */
  baseUrl?: string;
  limits?: DocumentLimits;
}

/** The HTTP client that fetches the list of services. */
export interface ServiceListSource {
  httpClient: IHttpClient;
  endpoint?: string;
  credentials?: RequestCredentials;
  limits?: DocumentLimits;
}

/** Fetches a team's list of services. `signal` aborts when its account leaves, or its time is up, not counting a wait for sign-in. */
export type ServiceLoader = (
  args: Pick<ConfigBuilderCallbackArgs, 'requireInstance'> & {
    http: IHttpClientProvider;
    signal: AbortSignal;
  },
) => MaybePromise<readonly ServiceEntry[]>;

const TIMEOUT_MS = 30_000;
const DEFAULT_CLIENT_KEY = 'service_discovery';

function notConfigured(): never {
  throw new ServiceNotFoundError(
    `There is no list of services. Set "services", or add an HTTP client named "${DEFAULT_CLIENT_KEY}".`,
  );
}

/** Says where the list of services comes from. By default, an app shares its parent's. */
export class ServiceDiscoveryConfigurator extends BaseConfigBuilder<ServiceDiscoveryConfig> {
  static {
    brand(this, 'ServiceDiscoveryConfigurator');
  }
  readonly #serviceClients: [key: string, options?: ServiceClientOptions][] = [];
  #hasOwnHttpClient = false;
  #tenure?: () => Tenure | undefined;
  #allowOverrides = true;
  #onError?: (error: unknown) => void;

  /** A client of your own, or a callback that makes one. */
  setServiceDiscoveryClient(
    client:
      | (IServiceDiscoveryClient<OwnService> & ThisType<IServiceDiscoveryClient>)
      | ConfigBuilderCallback<IServiceDiscoveryClient<OwnService>>,
  ): this {
    this._set('discoveryClient', client);
    return this;
  }

  /** Fetches the list with the HTTP client that the callback gives. */
  configureServiceDiscoveryClient(callback: ConfigBuilderCallback<ServiceListSource>): this {
    return this.setServiceDiscoveryClient(async (init) => {
      const source = await firstOf(callback(init));
      if (!source?.httpClient) throw new TypeError('Return { httpClient, endpoint? } from the callback.');
      return this.#fetchingClient(source);
    });
  }

  /** Fetches the list with a named HTTP client. */
  configureServiceDiscoveryClientByClientKey(clientKey: string, endpoint?: string): this {
    return this.configureServiceDiscoveryClient(async ({ requireInstance }) => ({
      httpClient: (await requireInstance('http')).createClient(clientKey),
      endpoint,
    }));
  }

  /**
   * The services themselves, which are checked as a fetched list is, or where to fetch them.
   *
   * @example
   * enableServiceDiscovery(configurator, (builder) =>
   *   builder.setServices([{ key: 'orders', uri: 'https://orders.example' }]),
   * );
   */
  setServices(
    services: readonly ServiceEntry[] | readonly unknown[] | ListAddress,
    { baseUrl, limits }: ServiceListOptions = {},
  ): this {
    const { url, scopes, credentials } = services as Partial<ListAddress>;
    if (url) {
      return this.configureServiceDiscoveryClient(async ({ requireInstance }) => ({
        httpClient: (await requireInstance('http')).createClient({
          name: DEFAULT_CLIENT_KEY,
          baseUri: httpUrl(url, baseUrl) ?? url,
          defaultScopes: scopes,
        }),
        credentials,
        limits,
      }));
    }
    return this.setServiceDiscoveryClient(() => {
      let list: ServiceMap | undefined;
      return createDiscoveryClient(
        () => (list ??= readServices(services, baseUrl ?? 'services', this.#report, baseUrl, limits)),
      );
    });
  }

  /**
   * For a list of another shape: a function that fetches it, and gives its entries. They are checked, cached, shared
   * and overridden as those of any other list are.
   *
   * @example
   * builder.setServiceLoader(async ({ http, signal }) => {
   *   const registry = http.createClient({ baseUri: 'https://registry.example', defaultScopes: ['registry.read'] });
   *   const systems = await registry.json<{ code: string; address: string }[]>('/systems', { signal });
   *   return systems.map(({ code, address }) => ({ key: code, uri: address }));
   * });
   */
  setServiceLoader(loader: ServiceLoader, { baseUrl, limits }: ServiceListOptions = {}): this {
    return this.setServiceDiscoveryClient(({ hasModule, requireInstance }) => {
      return this.#cachingClient(async (timeout, tenure) => {
        const http = await requireInstance('http');
        const auth = hasModule('auth') ? await requireInstance('auth') : undefined;
        const source = 'The service loader';
        const work = (limit: AbortSignal): unknown =>
          loader({ http, requireInstance, signal: AbortSignal.any([limit, tenure?.signal ?? limit]) });
        const entries = await withinTime(source, work, timeout, auth?.interactionRequired$);
        return readServices(entries, source, this.#report, baseUrl, limits);
      });
    });
  }

  /** Whether overrides in `sessionStorage` apply. Default: true. A child cannot undo its parent's `false`. */
  setAllowOverrides(allow: boolean): this {
    this.#allowOverrides = allow;
    return this;
  }

  /** Gets malformed entries, faulty overrides and failed downloads. Default: the parent's, else the console. */
  setOnError(onError: (error: unknown) => void): this {
    this.#onError = onError;
    return this;
  }

  /**
   * Makes `http.createClient(key)` give a client for the service with that key.
   *
   * @example
   * enableServiceDiscovery(configurator, (builder) => builder.addServiceClient('orders'));
   */
  addServiceClient(key: string, options?: ServiceClientOptions): this {
    this.#serviceClients.push([key, options]);
    return this;
  }

  /** Joins this builder to the HTTP module's. The module calls it once both are configured. */
  connect(http: IHttpClientConfigurator | undefined): void {
    this.#hasOwnHttpClient = !!http?.hasClient(DEFAULT_CLIENT_KEY);
    for (const [key, options] of this.#serviceClients) {
      if (!http) throw new Error(`The service client "${key}" needs the http module. Add it.`);
      http.configureService(key, options);
    }
  }

  protected override async _processConfig(
    { discoveryClient }: Partial<ServiceDiscoveryConfig>,
    { ref, hasModule, requireInstance }: ConfigBuilderCallbackArgs,
  ): Promise<ServiceDiscoveryConfig> {
    const parent = ref?.serviceDiscovery?.config;
    this.#onError ??= parent?.onError;
    if (!this.#hasOwnHttpClient) discoveryClient ??= parent?.discoveryClient;
    const http = hasModule('http') ? await requireInstance('http') : undefined;
    this.#tenure = TENURE.get(http ?? ref?.http);
    if (!discoveryClient && http?.hasClient(DEFAULT_CLIENT_KEY)) {
      discoveryClient = this.#fetchingClient({ httpClient: http.createClient(DEFAULT_CLIENT_KEY) });
    }
    return {
      discoveryClient: discoveryClient ?? createDiscoveryClient(notConfigured),
      allowOverrides: this.#allowOverrides && parent?.allowOverrides !== false,
      onError: this.#report,
      tenure: this.#tenure,
    };
  }

  readonly #report = (error: unknown): void => {
    try {
      (this.#onError ?? console.warn)(error);
    } catch (failure) {
      // A broken reporter must not take the good entries down with the bad one.
      console.error(failure);
    }
  };

  #fetchingClient({
    httpClient,
    endpoint = '',
    credentials,
    limits,
  }: ServiceListSource): IServiceDiscoveryClient {
    return this.#cachingClient(async (timeout, tenure) => {
      const init = { headers: { accept: 'application/json' }, credentials, timeout, signal: tenure?.signal };
      const request: PageRequest = (url, selector) => httpClient.fetch(url, { ...init, selector });
      const { content, baseUrl } = await fetchList(endpoint, request, limits);
      return readServices(content, baseUrl, this.#report, baseUrl || undefined, limits);
    });
  }

  /** Each account has a list of its own. */
  #cachingClient(load: (timeout: number, tenure?: Tenure) => Promise<ServiceMap>): IServiceDiscoveryClient {
    const list = perAccount(
      () => this.#tenure?.(),
      (tenure) =>
        cached(
          (timeout = TIMEOUT_MS) => load(timeout, tenure),
          (error) => tenure?.ended || this.#report(error),
        ),
    );
    return createDiscoveryClient((allow_cache) => list()(allow_cache));
  }
}
