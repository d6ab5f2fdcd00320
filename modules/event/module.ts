import type { Module } from '../core/types.ts';
import type { IEventModuleConfigurator } from './configurator.ts';
import { EventModuleProvider, type IEventModuleProvider } from './provider.ts';

export const eventModuleKey = 'event';

export type EventModule = Module<typeof eventModuleKey, IEventModuleProvider, IEventModuleConfigurator>;

export const eventModule: EventModule = {
  name: eventModuleKey,
  configure(ref): IEventModuleConfigurator {
    const parent = ref?.event;
    return parent ? { onBubble: (event) => parent.dispatchEvent(event) } : {};
  },
  initialize: ({ config, ref }) => new EventModuleProvider(config, ref?.event),
  async postInitialize({ instance, modules }): Promise<void> {
    // Lets the other modules add their listeners in their own postInitialize first.
    await Promise.resolve();
    await instance.dispatchEvent('onModulesLoaded', { detail: modules, source: instance });
  },
};

declare module '../core/types.ts' {
  interface Modules {
    event: EventModule;
  }
}
