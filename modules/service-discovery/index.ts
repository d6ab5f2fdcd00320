export type { IServiceDiscoveryClient } from './client.ts';
export {
  type ServiceClientOptions,
  type ServiceDiscoveryConfig,
  ServiceDiscoveryConfigurator,
  type ServiceListOptions,
  type ServiceListSource,
  type ServiceLoader,
} from './configurator.ts';
export { configureServiceClient, configureServiceDiscovery, enableServiceDiscovery } from './enable.ts';
export { ServiceNotFoundError } from './errors.ts';
export {
  type ServiceDiscoveryModule,
  serviceDiscoveryModule,
  serviceDiscoveryModule as default,
  serviceDiscoveryModuleKey,
} from './module.ts';
export { serviceOverridesKey } from './overrides.ts';
export { type IServiceDiscoveryProvider, ServiceDiscoveryProvider } from './provider.ts';
export type { OwnService, Service, ServiceEntry } from './service.ts';
