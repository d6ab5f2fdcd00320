import { noteAdopted, setAdopted } from '../../dom/dom.ts';
import { loadShadowStyles } from '../../load/load-shadow-styles.ts';
import type { EntryModule } from '../../load/loader.ts';
import type { Placement, Site } from '../../mount/kind.ts';
import { loadAppStyles } from './app-styles.ts';
import { apps, claims, noteActing } from './authors.ts';
import { assetsOf, type EntryAssets } from './entry-assets.ts';
import { LightApp } from './light-app.ts';
import { routeOverlayEvents } from './overlay-events.ts';
import { claimOverlay } from './overlays.ts';
import { locksOf, noteMark, readMark } from './page-marks.ts';
import { changePage, watchOverlayRoot } from './page-watch.ts';
import { Projection } from './projection.ts';

const CONTENT_ATTRIBUTE = 'data-portico-content';

function join(app: LightApp, assets: EntryAssets): void {
  apps.add(app);
  // The first mount begins a new set, so that what earlier ones have left behind stays hidden.
  const isFirst = assets.mounts.size === 0;
  if (isFirst) assets.mounts = new Set();
  app.mounts = assets.mounts.add(app);
  watchOverlayRoot(document.body.appendChild(app.overlayRoot));
  claims.set(app.standIns.html, { app, suspects: [app.mounts] });
  claims.set(app.overlayRoot, { app, suspects: [new Set([app])] });
  if (!isFirst) return;
  for (const overlay of assets.overlays) claimOverlay(overlay, { app, suspects: [app.mounts] });
  // A value that the page has set since the entry ran is the later one, and stays.
  for (const mark of assets.marks) if (readMark(mark) === mark.before) noteMark(mark, [app.mounts]);
}

/** Puts an app in the document itself, and shows it in its frame. */
export async function loadLightPlacement(entry: EntryModule, site: Site): Promise<Placement> {
  const assets = assetsOf(entry);
  const app = new LightApp(site, await loadAppStyles(entry, site.manifest, assets));
  const projection = new Projection(app.standIns.html, site.frame, `portico-${app.id}`);

  function setHidden(hidden: boolean): void {
    if (!hidden) projection.claimIds();
    changePage(() => app.setShowing(!hidden));
    if (hidden) return app.keepPageUsable(() => locksOf(app.mounts).length > 0);
    noteActing(site.frame);
    // A dialog that closed while the app was hidden found no lock to lift, so its lock must not come back.
    const locks = locksOf(app.mounts);
    if (locks.length > 0 && !app.hasDialog) changePage(() => locks.forEach((lock) => (lock.suspects = [])));
  }

  function remove(): void {
    if (!apps.has(app)) return;
    // First, so that what the app does as it is disconnected is still known to be its own doing.
    projection.remove();
    app.overlayRoot.remove();
    changePage(() => {
      app.setShowing(false);
      for (const set of [apps, app.mounts]) set.delete(app);
    });
  }

  return {
    overlayRoot: app.overlayRoot,
    onStart(life): void {
      life.addEventListener('abort', remove);
      changePage(() => join(app, assets));
    },
    async connect(element, append): Promise<void> {
      // An app's `html { font-size: 62.5% }` must be a share of the browser's default size, as on its own page.
      site.frame.style.fontSize = 'medium';
      projection.update();
      setHidden(false);
      routeOverlayEvents(app, element);
      element.toggleAttribute(CONTENT_ATTRIBUTE, true);
      // An element that was built for a shadow root adopts its imported CSS in whatever root it finds itself.
      const keep = (sheets: CSSStyleSheet[]): void => sheets.forEach((sheet) => app.scope.add(sheet));
      noteAdopted(document, () => append(app.standIns.body), keep);
      if (!element.shadowRoot) return;
      // Its `:host` rules decide its display, and the document's sheets do not reach into it.
      element.removeAttribute(CONTENT_ATTRIBUTE);
      setAdopted(element.shadowRoot, await loadShadowStyles(entry, site.manifest), true);
    },
    followOutlet(): void {
      if (!app.overlayRoot.isConnected) document.body.append(app.overlayRoot);
      projection.update();
    },
    setHidden,
    remove,
  };
}
