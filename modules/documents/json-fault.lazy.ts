// In a site's build, this stands in for json-fault.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../support/lazy-part.ts';
import type * as part from './json-fault.ts';

const load = lazyPart('its diagnosis of JSON', () => import('./json-fault.ts'));

/** A site reads only downloads, and `parseDownload` awaits this. */
export const describeFault = async (reading: part.Reading): Promise<string | undefined> =>
  (await load()).describeFault(reading);
