import { check } from '../check.ts';
import { BASE_URI, createClient, stubFetch } from './support/http.ts';
import { bothSides } from './support/library.ts';
import { timeWarm } from './support/timing.ts';

const ORDER = { id: 42, title: 'Replace the seal', status: 'open', tags: ['pump', 'fictional'] };

function measure(get: (path: string) => Promise<typeof ORDER>) {
  const body = JSON.stringify(ORDER);
  stubFetch(() => body, 'application/json');
  return timeWarm(3000, async () => check("The order's title", (await get('/orders/42')).title, ORDER.title));
}

export const bare = () => measure(async (path) => (await fetch(BASE_URI + path)).json());

export const { portico, fusion } = bothSides(async (library) => {
  const client = await createClient(library);
  return measure((path) => client.json(path));
});
