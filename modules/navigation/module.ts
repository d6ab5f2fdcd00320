import type { ModuleRegistrar } from '../core/configurator.ts';
import type { Module } from '../core/types.ts';
import { NavigationConfigurator } from './configurator.ts';
import { guardContext } from './guard-context.ts';
import { NavigationProvider } from './provider.ts';
import type { INavigationProvider } from './types.ts';

export type NavigationModule = Module<'navigation', INavigationProvider, NavigationConfigurator>;

export const navigationModule: NavigationModule = {
  name: 'navigation',
  configure: () => new NavigationConfigurator(),
  initialize: ({ config: builder, ref }) => new NavigationProvider(builder.config, ref?.navigation),
  postInitialize({ instance, modules: { event, context } }): void {
    if (event && context) guardContext(instance as NavigationProvider, event, context);
  },
};

/** Registers the module, with a basename or a callback that gets its builder. */
export function enableNavigation(
  configurator: ModuleRegistrar,
  basenameOrCallback?: string | ((builder: NavigationConfigurator) => unknown),
): void {
  configurator.addConfig({
    module: navigationModule,
    configure: (builder) =>
      typeof basenameOrCallback === 'string'
        ? builder.setBasename(basenameOrCallback)
        : basenameOrCallback?.(builder),
  });
}

declare module '../core/types.ts' {
  interface Modules {
    navigation: NavigationModule;
  }
}
