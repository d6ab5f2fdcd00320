// In a site's build, this stands in for with-override.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../support/lazy-part.ts';
import type * as part from './with-override.ts';

const load = lazyPart('its support for overrides', () => import('./with-override.ts'));

/** If the download fails, so does the look-up, since a call that is meant for a local service must not reach the real one. */
export const withOverride: typeof part.withOverride = async (...args) => (await load()).withOverride(...args);
