// In the shell's build, this stands in for load-search.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import type * as part from './load-search.ts';

const load = lazyPart('its search', () => import('./search-part.ts'));

export const loadSearch: typeof part.loadSearch = load;
export const loadPaletteSearch: typeof part.loadPaletteSearch = load;
