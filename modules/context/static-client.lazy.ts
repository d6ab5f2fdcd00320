// In a site's build, this stands in for static-client.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../support/lazy-part.ts';
import type * as part from './static-client.ts';

const load = lazyPart('the context search', () => import('./static-client.ts'));

/** The code downloads beside the list. */
export const staticClientFor: typeof part.staticClientFor = async (document, ...rest) => {
  const [loaded] = await Promise.all([load(), document]);
  return loaded.staticClientFor(document, ...rest);
};
