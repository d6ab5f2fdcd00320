import { startDiscovery } from './discovery.fixture.ts';

// Runs in a worker, which has no window and no storage.
const { serviceDiscovery } = await startDiscovery((builder) =>
  builder.setServices([{ key: 'a', uri: '/a' }]),
);
postMessage(await serviceDiscovery.resolveService('a'));
