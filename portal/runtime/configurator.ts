import type { AppConfigurator, AppModuleInitiator } from '../../modules/app/contract.ts';
import { appModule, enableApps } from '../../modules/app/module.ts';
import { authModule } from '../../modules/auth/index.ts';
import { contextModule, enableContext } from '../../modules/context/index.ts';
import { ModulesConfigurator } from '../../modules/core/configurator.ts';
import type { AnyModule } from '../../modules/core/types.ts';
import { eventModule } from '../../modules/event/module.ts';
import {
  configureHttp,
  configureHttpClient,
  type HttpClientInit,
  httpModule,
  type IHttpClient,
} from '../../modules/http/index.ts';
import { navigationModule } from '../../modules/navigation/index.ts';
import {
  configureServiceClient,
  type ServiceClientOptions,
  serviceDiscoveryModule,
} from '../../modules/service-discovery/index.ts';

/** The standard modules, as the portal and every app have them. */
export class StandardConfigurator extends ModulesConfigurator<AnyModule[]> implements AppConfigurator {
  readonly http: AppConfigurator['http'] = {
    configureClient: (name, init) => this.configureHttpClient(name, init),
  };

  /** `onError` gets what listeners and late hooks throw. A failure to start goes to the caller instead. */
  constructor(onError: (error: unknown) => void) {
    super([
      eventModule,
      authModule,
      httpModule,
      serviceDiscoveryModule,
      contextModule,
      navigationModule,
      appModule,
    ]);
    this.event$.subscribe(({ name, level, error }) => {
      if (level === 'error' && name !== 'start.failed') onError(error);
    });
    this.addConfig({ module: eventModule, configure: (event) => Object.assign(event, { onError }) });
  }

  isOptional(name: string): boolean {
    return this._optional.has(name);
  }

  configureHttp(...args: Parameters<AppConfigurator['configureHttp']>): void {
    this.addConfig(configureHttp(...args));
  }

  configureHttpClient<TClient extends IHttpClient = IHttpClient>(
    name: string,
    init: HttpClientInit<TClient>,
  ): void {
    this.addConfig(configureHttpClient(name, init));
  }

  useFrameworkServiceClient<TClient extends IHttpClient = IHttpClient>(
    key: string,
    options?: ServiceClientOptions<TClient>,
  ): void {
    this.addConfig(configureServiceClient(key, options));
  }

  configureContext(...args: Parameters<AppConfigurator['configureContext']>): void {
    enableContext(this, ...args);
  }
}

/**
 * Configures the root of a tree. A platform's `configure` gets it.
 *
 * @example
 * configurator.addConfig({ module: { name: 'clock', initialize: () => ({ now: Date.now }) } });
 */
export class PortalConfigurator extends StandardConfigurator {
  /** Runs for every app before its own `configure`: the place to give each app its own instance of a module. */
  configureApps(initiator: AppModuleInitiator): void {
    enableApps(this, (apps) => apps.configureApps(initiator));
  }
}
