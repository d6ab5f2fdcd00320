// In a site's build, this stands in for overridden-manifest.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../support/lazy-part.ts';
import type * as part from './overridden-manifest.ts';

const load = lazyPart('its support for overrides', () => import('./overridden-manifest.ts'));

export const overriddenManifest: typeof part.overriddenManifest = async (...args) =>
  (await load()).overriddenManifest(...args);
