// In a site's build, this stands in for diagnose.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import type * as part from './diagnose.ts';

const load = lazyPart('its diagnosis of downloads', () => import('./diagnose.ts'));

/** If Portico's own file does not arrive either, the network is the likeliest cause. */
export const diagnose: typeof part.diagnose = (...args) =>
  load().then(
    (loaded) => loaded.diagnose(...args),
    () => ({ problem: 'cannot be reached. Check the network.', reason: 'unreachable' }),
  );
