import { brand } from '../support/brand.ts';
import type { ModuleRegistrar } from '../core/configurator.ts';
import { BaseModuleProvider, type IModuleProvider } from '../core/provider.ts';
import { VERSION } from '../support/version.ts';
import type { HttpClient } from '../http/client/client.ts';
import type { IHttpClient } from '../http/client/types.ts';
import type { HttpEndpoint } from '../http/configurator.ts';
import type { HttpModule } from '../http/module.ts';
import type { IHttpClientProvider } from '../http/provider.ts';
import type { ClientRecipe } from '../http/registry.ts';
import type { IServiceDiscoveryClient } from './client.ts';
import type { ServiceClientOptions, ServiceDiscoveryConfig } from './configurator.ts';
import { storedOverrides } from './overrides.ts';
import type { OwnService, Service } from './service.ts';
import { withOverride } from './with-override.ts';

/** Finds the address and the scopes of a service by its key. */
export interface IServiceDiscoveryProvider extends IModuleProvider, IServiceDiscoveryClient<Service> {
  readonly config: ServiceDiscoveryConfig;
  /**
   * A new HTTP client with the service's address and scopes, owned by this instance.
   *
   * @example
   * const client = await modules.serviceDiscovery.createClient('orders');
   * const orders = await client.json<Order[]>('/orders');
   */
  createClient<TClient extends IHttpClient = HttpClient>(
    key: string,
    options?: ServiceClientOptions<TClient>,
  ): Promise<TClient>;
  /**
   * Registers the service as a named HTTP client of the instances that `configurator` starts.
   *
   * @example
   * await modules.serviceDiscovery.configureClient({ key: 'orders', alias: 'api' }, configurator);
   */
  configureClient(
    service: string | { key: string; alias?: string },
    configurator: ModuleRegistrar,
  ): Promise<void>;
}

export class ServiceDiscoveryProvider
  extends BaseModuleProvider<ServiceDiscoveryConfig>
  implements IServiceDiscoveryProvider
{
  static {
    brand(this, 'ServiceDiscoveryProvider');
  }
  declare readonly config: ServiceDiscoveryConfig;
  readonly #http: () => Promise<IHttpClientProvider>;
  #reported?: Set<string>;

  constructor(config: ServiceDiscoveryConfig, http: () => Promise<IHttpClientProvider>) {
    super({ version: VERSION, config });
    this.config = config;
    this.#http = http;
  }

  async resolveServices(allow_cache?: boolean): Promise<Service[]> {
    const services = await this.#ask((client) => client.resolveServices(allow_cache));
    return Promise.all(services.map(async (service) => this.#override(service)));
  }

  async resolveService(key: string, allow_cache?: boolean): Promise<Service> {
    return this.#override(await this.#ask((client) => client.resolveService(key, allow_cache)));
  }

  async createClient<TClient extends IHttpClient = HttpClient>(
    key: string,
    options?: ServiceClientOptions<TClient>,
  ): Promise<TClient> {
    const endpoint = await this.#endpoint(key);
    return (await this.#http()).createClient({ name: key, ...options, ...endpoint });
  }

  async configureClient(
    service: string | { key: string; alias?: string },
    configurator: ModuleRegistrar,
  ): Promise<void> {
    const { key, alias = key } = typeof service === 'string' ? { key: service } : service;
    const endpoint = await this.#endpoint(key);
    configurator.addConfig({
      module: (await this.#http()).module as HttpModule,
      configure: (http) => http.configureService(alias, endpoint),
    });
  }

  /** A look-up ends with the account that it began under. */
  #ask<T>(lookUp: (client: IServiceDiscoveryClient) => Promise<T>): Promise<T> {
    const tenure = this.config.tenure?.();
    tenure?.signal.throwIfAborted();
    const answer = lookUp(this.config.discoveryClient);
    return tenure?.limit(answer) ?? answer;
  }

  /** The address holds for this account. A client that is kept for the next looks the service up again. */
  async #endpoint(key: string, allow_cache?: boolean): Promise<HttpEndpoint & Pick<ClientRecipe, 'locate'>> {
    const tenure = this.config.tenure?.();
    const id = tenure?.account?.id;
    const { uri, scopes, defaultScopes } = await this.resolveService(key, allow_cache);
    const found: HttpEndpoint = { baseUri: uri, defaultScopes: scopes ?? defaultScopes };
    return {
      ...found,
      locate:
        tenure &&
        (async () => (tenure.ended || tenure.account?.id !== id ? this.#endpoint(key, true) : found)),
    };
  }

  /** Without overrides this must not wait, or a client would not know its address by the time its module has started. */
  #override(found: OwnService): Service | Promise<Service> {
    const service = found.defaultScopes
      ? (found as Service)
      : { ...found, defaultScopes: found.scopes ?? [] };
    const text = this.config.allowOverrides && storedOverrides();
    if (!text) return service;
    // Every request reads the overrides, so each fault is reported only once.
    return withOverride(service, text, (error) => {
      if (!this.#reported?.has(error.message)) this.config.onError(error);
      (this.#reported ??= new Set()).add(error.message);
    });
  }
}
