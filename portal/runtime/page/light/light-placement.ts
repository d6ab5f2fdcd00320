import { noteAdopted, setAdopted } from '../../dom/dom.ts';
import { loadShadowStyles } from '../../load/load-shadow-styles.ts';
import type { EntryModule } from '../../load/loader.ts';
import type { AppHostElement, Placement, Site } from '../../mount/kind.ts';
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

/** Puts an app in the document itself, and shows it in its frame. */
export class LightPlacement implements Placement {
  readonly overlayRoot: HTMLElement;
  readonly #entry: EntryModule;
  readonly #assets: EntryAssets;
  readonly #app: LightApp;
  readonly #projection: Projection;

  static async load(entry: EntryModule, site: Site): Promise<LightPlacement> {
    const assets = assetsOf(entry);
    const scopes = await loadAppStyles(entry, site.manifest, assets);
    return new LightPlacement(entry, assets, new LightApp(site, scopes));
  }

  private constructor(entry: EntryModule, assets: EntryAssets, app: LightApp) {
    this.#entry = entry;
    this.#assets = assets;
    this.#app = app;
    this.#projection = new Projection(app.standIns.html, app.site.frame, `portico-${app.id}`);
    this.overlayRoot = app.overlayRoot;
  }

  onStart(life: AbortSignal): void {
    const [app, assets] = [this.#app, this.#assets];
    life.addEventListener('abort', () => this.remove());
    changePage(() => {
      apps.add(app);
      // What the last mounts have left behind stays hidden.
      const isFirst = assets.mounts.size === 0;
      if (isFirst) assets.mounts = new Set();
      app.mounts = assets.mounts.add(app);
      watchOverlayRoot(document.body.appendChild(this.overlayRoot));
      claims.set(app.standIns.html, { app, suspects: [app.mounts] });
      claims.set(this.overlayRoot, { app, suspects: [new Set([app])] });
      if (!isFirst) return;
      for (const overlay of assets.overlays) claimOverlay(overlay, { app, suspects: [app.mounts] });
      // A value that the page has set since the entry ran is the later one, and stays.
      for (const mark of assets.marks) if (readMark(mark) === mark.before) noteMark(mark, [app.mounts]);
    });
  }

  async connect(element: AppHostElement, append: (parent: HTMLElement) => void): Promise<void> {
    const app = this.#app;
    // An app's `html { font-size: 62.5% }` must be a share of the browser's default size, as on its own page.
    app.site.frame.style.fontSize = 'medium';
    this.#projection.update();
    this.setHidden(false);
    routeOverlayEvents(app, element);

    element.toggleAttribute(CONTENT_ATTRIBUTE, true);
    // An element that was built for a shadow root adopts its imported CSS in whatever root it finds itself.
    const keep = (sheets: CSSStyleSheet[]): void => sheets.forEach((sheet) => app.scope.add(sheet));
    noteAdopted(document, () => append(app.standIns.body), keep);
    if (!element.shadowRoot) return;

    // Its `:host` rules decide its display, and the document's sheets do not reach into it.
    element.removeAttribute(CONTENT_ATTRIBUTE);
    setAdopted(element.shadowRoot, await loadShadowStyles(this.#entry, app.site.manifest), true);
  }

  followOutlet(): void {
    if (!this.overlayRoot.isConnected) document.body.append(this.overlayRoot);
    this.#projection.update();
  }

  setHidden(hidden: boolean): void {
    const app = this.#app;
    if (!hidden) this.#projection.claimIds();
    changePage(() => app.setShowing(!hidden));
    if (hidden) return app.keepPageUsable(() => locksOf(app.mounts).length > 0);
    noteActing(app.site.frame);
    // A dialog that closed while the app was hidden found no lock to lift, so its lock must not come back.
    const locks = locksOf(app.mounts);
    if (locks.length > 0 && !app.hasDialog) changePage(() => locks.forEach((lock) => (lock.suspects = [])));
  }

  remove(): void {
    const app = this.#app;
    if (!apps.has(app)) return;
    // First, so that what the app does as it is disconnected is still known to be its own doing.
    this.#projection.remove();
    this.overlayRoot.remove();
    changePage(() => {
      app.setShowing(false);
      app.mounts.delete(app);
      apps.delete(app);
    });
  }
}
