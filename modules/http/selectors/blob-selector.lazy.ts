// In a site's build, this stands in for blob-selector.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../../support/lazy-part.ts';
import type * as part from './blob-selector.ts';

const load = lazyPart('its reader of files', () => import('./blob-selector.ts'));

export const blobSelector: typeof part.blobSelector = async (response) =>
  (await load()).blobSelector(response);
