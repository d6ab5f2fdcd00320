export {
  ModuleCycleError,
  ModuleNotDefinedError,
  ModuleStartError,
  RequiredModuleTimeoutError,
} from './errors.ts';
export {
  BaseConfigBuilder,
  type ConfigBuilderCallback,
  type ConfigBuilderCallbackArgs,
  ModuleConfigBuilder,
} from './config-builder.ts';
export {
  type IModulesConfigurator,
  type InitializeOptions,
  initializeModules,
  type ModuleRegistrar,
  ModulesConfigurator,
} from './configurator.ts';
export type { DotPath, DotPathType, DotPathUnion } from './dot-path.ts';
export { DocumentError, type DocumentLimits } from '../documents/json-document.ts';
export { type IModuleConsoleLogger, ModuleConsoleLogger } from './logger.ts';
export type { IModuleProvider } from './provider.ts';
export { SemanticVersion } from '../support/semantic-version.ts';
export type * from './types.ts';
