import type { ModuleRegistrar } from '../core/configurator.ts';
import type { Module, ModulesRef } from '../core/types.ts';
import { ContextConfigBuilder, type ContextConfigBuilderCallback } from './configurator.ts';
import { createDefaultClient, hasOwnService } from './default-client.ts';
import type { IContextProvider } from './contract.ts';
import { ContextProvider, INTERNALS } from './provider.ts';
import { ContextSource } from './source.ts';

export const contextModuleKey = 'context';

export type ContextModule = Module<typeof contextModuleKey, IContextProvider, ContextConfigBuilder>;

export const contextModule: ContextModule = {
  name: contextModuleKey,
  configure: () => new ContextConfigBuilder(),
  async initialize(init): Promise<IContextProvider> {
    const config = await init.config.createConfigAsync(init);
    const events = init.hasModule('event') ? await init.requireInstance('event') : undefined;
    const http = init.hasModule('http') ? await init.requireInstance('http') : undefined;
    const parent = INTERNALS.get(init.ref?.context);
    let source: ContextSource | undefined;
    let account: string | undefined;
    const hasOwnSource = (): boolean =>
      !!(config.client ?? config.items ?? hasOwnService(http, init.ref?.http));
    config.onError ??= parent?.onError;
    // Settled at the first look-up, which keeps a start cheap. It may come before `modules` is known.
    const findSource = (modules?: ModulesRef): ContextSource => {
      // What one account was told is not for the next.
      if (account !== modules?.auth?.account?.id) source = undefined;
      account = modules?.auth?.account?.id;
      return (source ??=
        parent && !hasOwnSource()
          ? parent.source()
          : new ContextSource(config.client ?? createDefaultClient(config, init, http), config.expire));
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
