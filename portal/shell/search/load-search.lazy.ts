// In the shell's build, this stands in for load-search.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import type * as part from './load-search.ts';

export const loadSearch: typeof part.loadSearch = lazyPart('its search', () => import('./search-part.ts'));
