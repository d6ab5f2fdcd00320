import { noteAdopted, portalOwnsPage, setAdopted } from '../../dom/dom.ts';
import type { EntryModule } from '../../load/loader.ts';
import { loadShadowStyles } from '../../load/load-shadow-styles.ts';
import type { AppHostElement, Placement, Site } from '../../mount/kind.ts';
import { type EntryAssets, loadAppStyles } from './app-styles.ts';
import { LightApp } from './light-app.ts';
import { routeOverlayEvents } from './overlay-events.ts';
import { handlesOf } from './page-root-rules.ts';
import { PageWatch } from './page-watch.ts';
import { hostsAround, Projection } from './projection.ts';
import type { StyleScope } from './style-scope.ts';

const CONTENT_ATTRIBUTE = 'data-portico-content';

const watch = new PageWatch();
/** A host page's `<body class="page">` is no reason to apply an app's `.page`. */
const hostHandles = portalOwnsPage()
  ? []
  : handlesOf(document.body).filter((handle) => handle.startsWith('.'));

/** Puts an app in the document itself, and shows it in its frame. */
export class LightPlacement implements Placement {
  readonly #entry: EntryModule;
  readonly #site: Site;
  readonly #assets: EntryAssets;
  readonly #app: LightApp;
  readonly #projection: Projection;

  static async load(entry: EntryModule, site: Site): Promise<LightPlacement> {
    return new LightPlacement(entry, site, ...(await loadAppStyles(entry, site.manifest)));
  }

  private constructor(entry: EntryModule, site: Site, assets: EntryAssets, scopes: StyleScope[]) {
    const { manifest, frame, parent } = site;
    const [, aroundOutlet] = hostsAround(frame);
    const isPage = parent.app.depth === 0 && aroundOutlet?.localName === 'portico-portal';
    this.#entry = entry;
    this.#site = site;
    this.#assets = assets;
    this.#app = new LightApp({ manifest, scopes, isPage, ignoredHandles: hostHandles });
    this.#projection = new Projection(this.#app.standIns.html, frame, `portico-${this.#app.id}`);
  }

  async connect(element: AppHostElement, append: (parent: HTMLElement) => void): Promise<void> {
    const app = this.#app;
    // An app's `html { font-size: 62.5% }` must be a share of the browser's default size, as on its own page.
    this.#site.frame.style.fontSize = 'medium';
    this.#projection.update();
    watch.add(app, this.#site.parent);
    this.setHidden(false);
    for (const overlay of this.#assets.overlays) watch.addOverlay(overlay, app);
    const { modules, env } = element;
    if (modules && env) {
      // An app may start its modules afresh as it renders.
      routeOverlayEvents(
        app.overlays,
        this.#site.frame,
        () => (element.modules ?? modules).navigation,
        env.signal,
      );
    }

    element.toggleAttribute(CONTENT_ATTRIBUTE, true);
    // An element that was built for a shadow root adopts its imported CSS in whatever root it finds itself.
    const keep = (sheets: CSSStyleSheet[]): void => {
      for (const sheet of sheets) if (!app.overlays.usesSheet(sheet)) app.scope.add(sheet);
    };
    noteAdopted(document, () => append(app.standIns.body), keep);
    watch.flush();
    if (!element.shadowRoot) return;

    // Its `:host` rules decide its display, and the document's sheets do not reach into it.
    element.removeAttribute(CONTENT_ATTRIBUTE);
    setAdopted(element.shadowRoot, await loadShadowStyles(this.#entry, this.#site.manifest), true);
  }

  onReady(): void {
    watch.flush();
    this.#app.starting = false;
  }

  followOutlet(): void {
    this.#projection.update();
  }

  setHidden(hidden: boolean): void {
    watch.flush();
    this.#app.setShowing(!hidden);
    if (!hidden) watch.noteActing(this.#app);
  }

  remove(): void {
    watch.flush();
    this.#app.end();
    watch.remove(this.#app);
    this.#projection.remove();
  }
}
