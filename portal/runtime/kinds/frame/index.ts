import { lazyPart } from '../../../../modules/support/lazy-part.ts';
import type { Kind } from '../../mount/kind.ts';

const loadFrames = lazyPart('its support for frames', () => import('./page-app.ts'));

/** An app whose entry is a page, for a frame or a tab. Only the browser can download that, as it shows it. */
export const frameKind: Kind = {
  // A failure shows where the part is needed.
  prefetch: () => void loadFrames().catch(() => {}),
  load: async (site) => (await loadFrames()).loadPageApp(site),
  abandon: () => undefined,
};
