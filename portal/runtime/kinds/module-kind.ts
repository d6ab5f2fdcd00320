import { AppError } from '../../../modules/app/errors.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import { pauseAdditions } from '../load/entry-additions.ts';
import { type EntryModule, loadEntry } from '../load/loader.ts';
import { appOf, domOf } from './index.ts';
import type { LoadedApp } from '../mount/kind.ts';
import { loadShadowStyles, type Placement, ShadowPlacement, type Site } from './shadow-placement.ts';

const loadLightApps = lazyPart(
  'its support for light apps',
  () => import('../page/light/light-placement.ts'),
);
const loadFormats = lazyPart('its diagnosis of bundles', () => import('../load/bundle-format.ts'));

async function placementFor(entry: EntryModule, site: Site): Promise<Placement> {
  if (domOf(entry, site.manifest) === 'shadow') {
    return new ShadowPlacement(site.frame, await loadShadowStyles(entry, site.manifest));
  }
  pauseAdditions(entry);
  const { LightPlacement } = await loadLightApps();
  return LightPlacement.load(entry, site);
}

/** An entry that throws, or exports nothing, may not be an ES module at all. If so, this says that instead. */
async function blameFormat(error: unknown, { manifest: { appKey, build } }: Site): Promise<never> {
  const problem = await loadFormats()
    .then(({ wrongFormatOf }) => wrongFormatOf(build.entryPoint, build.credentials))
    .catch(() => undefined);
  throw problem ? new AppError(appKey, 'load', `${build.entryPoint} ${problem}`, { cause: error }) : error;
}

/** Downloads all that an app needs: its entry, its stylesheets, and the runtime's support for its kind. */
export async function loadApp(site: Site): Promise<[LoadedApp, Placement]> {
  const { manifest } = site;
  // Only to start the download early. A failure shows where the part is needed.
  if (manifest.dom === 'light') loadLightApps().catch(() => {});
  const entry = await loadEntry(manifest).catch((error: AppError) => {
    const tripped = error.cause instanceof ReferenceError || error.cause instanceof TypeError;
    if (tripped && error.message.includes(' threw: ')) return blameFormat(error, site);
    throw error;
  });
  const exportsNothing = Object.keys(entry).length === 0;
  const app = appOf(entry, manifest).catch((error: unknown) => {
    if (exportsNothing) return blameFormat(error, site);
    throw error;
  });
  return Promise.all([app, placementFor(entry, site)]);
}
