import type { ModuleRegistrar } from '../core/configurator.ts';
import type { IModuleConfigurator, ModulesRef } from '../core/types.ts';
import type { IHttpClient } from './client/types.ts';
import type { HttpClientInit, HttpBuilder } from './configurator.ts';
import { type HttpModule, httpModule } from './module.ts';

/**
 * A descriptor for `addConfig` that configures any number of clients.
 *
 * @example
 * configurator.addConfig(configureHttp((http) => http.configureClient('weather', 'https://weather.example')));
 */
export function configureHttp<TRef = ModulesRef>(
  configure?: (http: HttpBuilder, ref?: TRef) => unknown,
): IModuleConfigurator<HttpModule, TRef> {
  return { module: httpModule, configure };
}

/**
 * A descriptor for `addConfig` that configures one named client.
 *
 * @example
 * configurator.addConfig(configureHttpClient('weather', 'https://weather.example'));
 */
export function configureHttpClient<TClient extends IHttpClient = IHttpClient>(
  name: string,
  init: HttpClientInit<TClient>,
): IModuleConfigurator<HttpModule, unknown> {
  return configureHttp((http) => http.configureClient(name, init));
}

/**
 * Registers the HTTP module, with a callback that gets its builder.
 *
 * @example
 * enableHttp(configurator, (http) => http.configureClient('weather', 'https://weather.example'));
 */
export function enableHttp(configurator: ModuleRegistrar, callback?: (http: HttpBuilder) => unknown): void {
  configurator.addConfig(configureHttp(callback));
}
