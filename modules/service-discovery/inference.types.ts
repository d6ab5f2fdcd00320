import type { HttpClient } from '../http/index.ts';
import type { IServiceDiscoveryProvider, Service, ServiceDiscoveryConfigurator } from './index.ts';

declare const builder: ServiceDiscoveryConfigurator;
declare const discovery: IServiceDiscoveryProvider;

// The methods of a client that is written in place can call each other.
builder.setServiceDiscoveryClient({
  resolveServices: async () => [],
  async resolveService(key) {
    return (await this.resolveServices()).find((service) => service.key === key) as Service;
  },
});

(await discovery.createClient('people')) satisfies HttpClient;
