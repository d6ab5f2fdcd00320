import type { Module } from '../core/types.ts';
import type { HttpModule } from '../http/module.ts';
import { ServiceDiscoveryConfigurator } from './configurator.ts';
import { type IServiceDiscoveryProvider, ServiceDiscoveryProvider } from './provider.ts';

export const serviceDiscoveryModuleKey = 'serviceDiscovery';

export type ServiceDiscoveryModule = Module<
  typeof serviceDiscoveryModuleKey,
  IServiceDiscoveryProvider,
  ServiceDiscoveryConfigurator,
  [HttpModule]
>;

export const serviceDiscoveryModule: ServiceDiscoveryModule = {
  name: serviceDiscoveryModuleKey,
  configure: () => new ServiceDiscoveryConfigurator(),
  postConfigure: ({ serviceDiscovery, http }) => serviceDiscovery.connect(http),
  initialize: async (args) =>
    new ServiceDiscoveryProvider(await args.config.createConfigAsync(args), () =>
      args.requireInstance('http'),
    ),
};

declare module '../core/types.ts' {
  interface Modules {
    serviceDiscovery: ServiceDiscoveryModule;
  }
}
