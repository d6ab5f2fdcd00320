import type { HttpClient } from '../http/index.ts';
import type {
  IServiceDiscoveryClient,
  IServiceDiscoveryProvider,
  Service,
  ServiceDiscoveryConfigurator,
} from './index.ts';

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

// A client of one's own may leave out `defaultScopes`, and those who read a client still get a whole `Service`.
const own: IServiceDiscoveryClient = {
  resolveServices: async () => [],
  resolveService: async (key) => ({ key, uri: 'https://orders.example' }),
};
export const read: Promise<Service> = own.resolveService('orders');
