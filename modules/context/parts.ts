// Code that many portals never run. A site's build replaces this file with one that downloads each part on demand
// (portal/tools/vite/module-parts.ts). Any other bundle has them at hand, and so needs no code for failed downloads.
import * as lineSearch from './line-search.ts';
import * as restClient from './rest-client.ts';
import * as staticClient from './static-client.ts';

export const loadLineSearch = async (): Promise<typeof lineSearch> => lineSearch;
export const loadRestClient = async (): Promise<typeof restClient> => restClient;
export const loadStaticClient = async (): Promise<typeof staticClient> => staticClient;
