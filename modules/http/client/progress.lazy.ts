// In a site's build, this stands in for progress.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../../support/lazy-part.ts';
import type * as part from './progress.ts';

const load = lazyPart('its code for progress', () => import('./progress.ts'));

/** The call matters more than its progress, so it goes without that if the code does not come. */
export const fetchWithProgress: typeof part.fetchWithProgress = async (url, init, ...rest) => {
  const loaded = await load().catch(console.warn);
  return loaded ? loaded.fetchWithProgress(url, init, ...rest) : fetch(url, init);
};
