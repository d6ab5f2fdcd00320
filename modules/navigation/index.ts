export type { HistoryKind, NavigationConfigurator } from './configurator.ts';
export {
  enableNavigation,
  type NavigationModule,
  navigationModule,
  navigationModule as default,
} from './module.ts';
export type * from './types.ts';
