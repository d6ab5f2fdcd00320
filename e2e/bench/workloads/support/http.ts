import type { Library } from './library.ts';

export const BASE_URI = 'https://orders.example';

/** Answers every request from memory, so that nothing leaves the page. */
export function stubFetch(body: () => BodyInit, contentType: string) {
  globalThis.fetch = async () => new Response(body(), { headers: { 'content-type': contentType } });
}

/** A named client with the default handlers. */
export async function createClient(library: Library) {
  const configurator = new library.ModulesConfigurator([library.httpModule]);
  configurator.addConfig(library.configureHttpClient('orders', { baseUri: BASE_URI }));
  return (await configurator.initialize()).http.createClient('orders');
}
