export {
  type ContextModule,
  contextModule,
  contextModule as default,
  contextModuleKey,
  enableContext,
} from './module.ts';
export type { ContextConfigBuilder, ContextConfigBuilderCallback } from './configurator.ts';
export { ContextChangeError, type ContextChangeReason, FusionContextSearchError } from './errors.ts';
export type { ContextEventMap } from './events.ts';
export type { IContextProvider } from './contract.ts';
export type {
  ContextChangeCause,
  ContextClient,
  ContextFilter,
  ContextItem,
  ContextItemType,
  ContextStatus,
  QueryContextParameters,
  RelatedContextParameters,
  SetContextOptions,
  StaticContextItem,
  StaticContextItems,
} from './types.ts';
