import type { ModuleRegistrar } from '../core/configurator.ts';
import type { Module, ModulesRef } from '../core/types.ts';
import type { IHttpClientProvider } from '../http/index.ts';
import { perAccount, TENURE } from '../support/tenure.ts';
import { ContextConfigBuilder, type ContextConfigBuilderCallback } from './configurator.ts';
import { createSource, prepareSource } from './look-ups.ts';
import type { IContextProvider } from './contract.ts';
import { ContextProvider, INTERNALS } from './provider.ts';
import type { Source } from './source.ts';

export const contextModuleKey = 'context';

export type ContextModule = Module<typeof contextModuleKey, IContextProvider, ContextConfigBuilder>;

const serviceOf = (http?: IHttpClientProvider): unknown =>
  http?.hasClient('context') && http.createClient('context').uri;

/** Whether a child has pointed the HTTP client named `context` somewhere else than its parent has. */
function hasOwnService(child?: IHttpClientProvider, parent?: IHttpClientProvider): boolean {
  const service = serviceOf(child);
  return !!service && service !== serviceOf(parent);
}

export const contextModule: ContextModule = {
  name: contextModuleKey,
  configure: () => new ContextConfigBuilder(),
  async initialize(init): Promise<IContextProvider> {
    const config = await init.config.createConfigAsync(init);
    const events = init.hasModule('event') ? await init.requireInstance('event') : undefined;
    const http = init.hasModule('http') ? await init.requireInstance('http') : undefined;
    const parent = INTERNALS.get(init.ref?.context);
    let started: ModulesRef | undefined;
    if (config.client ?? config.items) prepareSource();
    config.onError ??= parent?.onError;
    // Settled at the first look-up, which keeps a start cheap. It may come before the modules are known.
    const source = perAccount(
      () => TENURE.get(http ?? started?.auth)?.(),
      (tenure) =>
        parent && !tenure?.ended && !(config.client ?? config.items ?? hasOwnService(http, init.ref?.http))
          ? parent.source()
          : createSource(config, { ...init, http }, tenure?.signal),
    );
    const findSource = (modules?: ModulesRef): Source => {
      started = modules;
      return source();
    };
    return new ContextProvider(config, findSource, events, parent);
  },
  postInitialize: ({ instance, ref, modules }) => INTERNALS.get(instance)?.start({ ref, modules }),
};

/**
 * Registers the context module, with a callback that gets its builder. `configurator.configureContext` does the
 * same.
 *
 * @example
 * enableContext(configurator, (builder) => builder.setContextType(['project']));
 */
export function enableContext(configurator: ModuleRegistrar, callback?: ContextConfigBuilderCallback): void {
  configurator.addConfig({
    module: contextModule,
    configure: (builder) => callback && builder.addConfigBuilder(callback),
  });
}

declare module '../core/types.ts' {
  interface Modules {
    context: ContextModule;
  }
}
