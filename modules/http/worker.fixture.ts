import { start } from './tree.fixture.ts';

// Runs in a worker, which has no window and no storage.
const { http } = await start((builder) => builder.configureClient('site', '/'));
postMessage(await http.createClient('site').json('package.json'));
