// In a site's build, this stands in for line-search.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../support/lazy-part.ts';
import type * as part from './line-search.ts';

const load = lazyPart('its support for context levels', () => import('./line-search.ts'));

export const findOnLine: typeof part.findOnLine = async (...args) => (await load()).findOnLine(...args);

export const reachLevel: typeof part.reachLevel = async (...args) => (await load()).reachLevel(...args);

/** Whoever needs the code gets the failure. */
export const prepareLineSearch: typeof part.prepareLineSearch = () => void load().catch(() => {});
