export type { IEventModuleConfigurator } from './configurator.ts';
export {
  FrameworkEvent,
  type FrameworkEventHandler,
  type FrameworkEventInit,
  type FrameworkEventMap,
} from './event.ts';
export { filterEvent } from './filter-event.ts';
export { type EventModule, eventModule, eventModule as default, eventModuleKey } from './module.ts';
export { EventModuleProvider, type EventOf, type EventTrace, type IEventModuleProvider } from './provider.ts';
