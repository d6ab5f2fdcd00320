import type { ModuleRegistrar } from '../core/configurator.ts';
import type { Module } from '../core/types.ts';
import type { Download } from './catalogue.ts';
import { AppCatalogueConfigurator } from './configurator.ts';
import { AppProvider } from './provider.ts';

export type AppModule = Module<'app', AppProvider, AppCatalogueConfigurator>;

export const appModule: AppModule = {
  name: 'app',
  configure: () => new AppCatalogueConfigurator(),
  async initialize({ config, ref, hasModule, requireInstance }): Promise<AppProvider> {
    if (ref?.app) return new AppProvider(ref.app);
    const request: Download = async ({ url, scopes }, selector) => {
      const http = await requireInstance('http');
      // The feed names each app's current build, so the browser must not answer for the server.
      // One that needs a token is that account's, and is not stored at all.
      return http.createClient({ baseUri: url, defaultScopes: scopes }).fetch(url, {
        cache: scopes?.length ? 'no-store' : 'no-cache',
        timeout: config.limits.loadTimeout,
        selector,
      });
    };
    return new AppProvider({
      config,
      request,
      auth: hasModule('auth') ? await requireInstance('auth') : undefined,
    });
  },
};

export function enableApps(
  configurator: ModuleRegistrar,
  callback?: (builder: AppCatalogueConfigurator) => unknown,
): void {
  configurator.addConfig({ module: appModule, configure: callback });
}

declare module '../core/types.ts' {
  interface Modules {
    app: AppModule;
  }
}
