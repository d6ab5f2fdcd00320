// In the script tag's build, this stands in for further-pages.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../support/lazy-part.ts';
import type * as part from './further-pages.ts';

const load = lazyPart('its code for lists with pages', () => import('./further-pages.ts'));

export const withFurtherPages: typeof part.withFurtherPages = async (...args) =>
  (await load()).withFurtherPages(...args);
