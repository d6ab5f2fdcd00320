import { AppError } from '../../../modules/app/errors.ts';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import { portalOwnsPage } from '../dom/dom.ts';
import { pauseAdditions } from '../load/entry-additions.ts';
import { loadShadowStyles } from '../load/load-shadow-styles.ts';
import { abandonEntry, type EntryModule, EntryThrewError, loadEntry, prefetchEntry } from '../load/loader.ts';
import { tolerateTakenTags } from '../load/taken-tags.ts';
import type { App, Kind, LoadedApp, Placement, Site } from '../mount/kind.ts';
import { elementAppOf, isElementClass } from './element/element-class.ts';
import { resetOnContextChange } from '../page/context-reset.ts';
import { ShadowPlacement } from './shadow-placement.ts';

const loadLightApps = lazyPart(
  'its support for light apps',
  () => import('../page/light/light-placement.ts'),
);
const loadFormats = lazyPart('its diagnosis of bundles', () => import('../load/bundle-format.ts'));

type AppOf = (entry: EntryModule, manifest: AppManifest) => Promise<App>;

/** A kind of app whose `build.entryPoint` is an ES module. */
export interface ModuleKind extends Kind {
  /** The app of an entry that is already here. */
  appOf: AppOf;
}

async function placementFor(entry: EntryModule, site: Site): Promise<Placement> {
  const { dom, tagName } = site.manifest;
  if (dom ? dom === 'shadow' : tagName || isElementClass(entry.default)) {
    return new ShadowPlacement(site.frame, await loadShadowStyles(entry, site.manifest));
  }
  pauseAdditions(entry);
  const { LightPlacement } = await loadLightApps();
  return LightPlacement.load(entry, site);
}

/** An entry that throws, or exports nothing, may not be an ES module at all. If so, this says that instead. */
async function blameFormat(error: unknown, { appKey, build }: AppManifest): Promise<never> {
  const problem = await loadFormats()
    .then(({ wrongFormatOf }) => wrongFormatOf(build.entryPoint, build.credentials))
    .catch(() => undefined);
  throw problem ? new AppError(appKey, 'load', `${build.entryPoint} ${problem}`, { cause: error }) : error;
}

/** A bundle of another format trips over a name that a module lacks, such as `exports`, `define` or `this`. */
function mayBeWrongFormat(error: unknown): boolean {
  return (
    error instanceof EntryThrewError &&
    (error.cause instanceof ReferenceError || error.cause instanceof TypeError)
  );
}

async function load(site: Site, appOf: AppOf): Promise<LoadedApp> {
  const { manifest } = site;
  // Only to start the download early. A failure shows where the part is needed.
  if (manifest.dom === 'light') loadLightApps().catch(() => {});
  const entry = await loadEntry(manifest).catch((error: unknown) => {
    if (mayBeWrongFormat(error)) return blameFormat(error, manifest);
    throw error;
  });
  const reading = appOf(entry, manifest).catch((error: unknown) => {
    if (Object.keys(entry).length === 0) return blameFormat(error, manifest);
    throw error;
  });
  const [app, placement] = await Promise.all([reading, placementFor(entry, site)]);

  let stopTolerating: () => void;
  return {
    ...app,
    placement,
    onConfigured(modules, remount): void {
      if (manifest.resetOnContextChange === true)
        resetOnContextChange(modules, site.frame.parentNode as Node, remount);
    },
    onStart(life, onWarning): void {
      stopTolerating = tolerateTakenTags(manifest, onWarning);
      life.addEventListener('abort', stopTolerating);
    },
    onReady(): void {
      // A host page gets its registry back. In a portal, the app's lazy chunks may go on defining tags.
      if (!portalOwnsPage()) stopTolerating();
    },
  };
}

/**
 * Makes a kind that imports the app's entry. A manifest need not say that its entry has an element class, so
 * every such kind runs the class if there is one. `withoutClass` gives the app of any other entry.
 */
export function moduleKind(withoutClass: AppOf): ModuleKind {
  const appOf: AppOf = async (entry, manifest) =>
    elementAppOf(entry, manifest) ?? withoutClass(entry, manifest);
  return { appOf, prefetch: prefetchEntry, load: (site) => load(site, appOf), abandon: abandonEntry };
}
