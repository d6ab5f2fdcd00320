import type { AuthModule } from '../auth/module.ts';
import type { enableContext } from '../context/index.ts';
import type { ContextModule } from '../context/module.ts';
import type { IModulesConfigurator } from '../core/configurator.ts';
import type { ModulesInstance, ModulesRef } from '../core/types.ts';
import type { FrameworkEvent, FrameworkEventInit } from '../event/event.ts';
import type { EventModule } from '../event/module.ts';
import type { configureHttp, HttpClientInit, IHttpClient } from '../http/index.ts';
import type { HttpModule } from '../http/module.ts';
import type { NavigationModule } from '../navigation/module.ts';
import type { ServiceClientOptions } from '../service-discovery/index.ts';
import type { ServiceDiscoveryModule } from '../service-discovery/module.ts';
import type { AppConfig, AppManifest } from './manifest.ts';
import type { AppModule } from './module.ts';

/** The key under which elements ask for their modules, by the web components context protocol. */
export const MODULES_KEY: symbol = Symbol.for('portico.modules');

type StandardModules = [
  EventModule,
  AuthModule,
  HttpModule,
  ServiceDiscoveryModule,
  ContextModule,
  NavigationModule,
  AppModule,
];

/** The modules of the portal or of an app: the standard ones, and any merged into `Modules`. */
export type AppModules = ModulesInstance & ModulesInstance<StandardModules>;

export interface AppEnv<TProps extends object = Record<string, unknown>> {
  readonly manifest: AppManifest;
  readonly config: AppConfig;
  /** The path under which the app routes. `/` for an app that routes in memory. */
  readonly basename: string;
  /** What the outlet passes in. When it changes, the element gets a new `env`. */
  readonly props: Partial<TProps>;
  /** Aborts at unmount. For what the app makes itself, such as a timer. */
  readonly signal: AbortSignal;
}

/** A configurator that has the standard modules, with shorthands for them. */
export interface AppConfigurator extends IModulesConfigurator {
  readonly http: {
    configureClient<TClient extends IHttpClient = IHttpClient>(
      name: string,
      init: HttpClientInit<TClient>,
    ): void;
  };
  configureHttp(...args: Parameters<typeof configureHttp<ModulesRef>>): void;
  configureHttpClient<TClient extends IHttpClient = IHttpClient>(
    name: string,
    init: HttpClientInit<TClient>,
  ): void;
  /** Registers a named HTTP client for a discovered service, with its address and scopes. */
  useFrameworkServiceClient<TClient extends IHttpClient = IHttpClient>(
    key: string,
    options?: ServiceClientOptions<TClient>,
  ): void;
  configureContext(callback: Parameters<typeof enableContext>[1]): void;
}

export type AppModuleInitiator = (configurator: AppConfigurator, args: { env: AppEnv }) => unknown;

export interface AppNotification {
  title: string;
  message?: string;
  level?: 'info' | 'success' | 'warning' | 'error';
}

declare module '../event/event.ts' {
  interface FrameworkEventMap {
    /** Asks the shell to show a notification. */
    onNotification: FrameworkEvent<FrameworkEventInit<AppNotification>>;
  }
}
