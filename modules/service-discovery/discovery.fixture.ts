import { ModulesConfigurator } from '../core/configurator.ts';
import type { AnyModule, IModuleConfigurator, ModulesInstance, ModulesRef } from '../core/types.ts';
import { configureServiceDiscovery, type ServiceDiscoveryConfigurator } from './index.ts';

/** Starts discovery beside the modules that `descriptors` bring. */
export function startDiscovery(
  configure: ((builder: ServiceDiscoveryConfigurator) => unknown) | undefined,
  descriptors: IModuleConfigurator[] = [],
  parent?: ModulesRef,
): Promise<ModulesInstance> {
  const configurator = new ModulesConfigurator<AnyModule[]>();
  configurator.configure(...descriptors, configureServiceDiscovery(configure));
  return configurator.initialize(parent);
}
