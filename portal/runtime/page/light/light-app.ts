import type { AppManifest } from '../../../../modules/app/manifest.ts';
import { setAttribute } from '../../dom/dom.ts';
import { keepModalsClosed } from '../../dom/modals.ts';
import { Overlays } from './overlays.ts';
import { PageMarks } from './page-marks.ts';
import { handlesOf, PAGE_ATTRIBUTE } from './page-root-rules.ts';
import { StandIns } from './stand-ins.ts';
import { newToken, type StyleScope } from './style-scope.ts';

interface LightAppInit {
  manifest: AppManifest;
  /** The first is the entry's. */
  scopes: StyleScope[];
  /** Whether this is the app that a portal shows as its page. */
  isPage: boolean;
  /** Classes of `<body>` that are the page's own business, and must not trigger the app's rules. */
  ignoredHandles: string[];
}

/** All that one mounted light app has in the document: its root, its styles, its overlays and its marks. */
export class LightApp {
  readonly id = newToken();
  readonly manifest: AppManifest;
  /** Takes the sheets that the app adds as it runs. */
  readonly scope: StyleScope;
  readonly standIns: StandIns;
  readonly overlays: Overlays;
  readonly marks = new PageMarks();
  /** From when it is connected until it has rendered. */
  starting = true;
  showing = false;
  readonly #init: LightAppInit;
  readonly #tokens: string;
  /** Set while the app is hidden. Aborting it undoes `#keepPageUsable`. */
  #absence?: AbortController;

  constructor(init: LightAppInit) {
    this.#init = init;
    this.#tokens = init.scopes.map(({ token }) => token).join(' ');
    this.manifest = init.manifest;
    this.scope = init.scopes[0] as StyleScope;
    this.standIns = new StandIns(this.#tokens, init.manifest.layout);
    this.overlays = new Overlays(this.id, this.#tokens, this.standIns.body);
  }

  stylesClass(name: string): boolean {
    return this.#init.scopes.some(({ classNames }) => classNames.has(name));
  }

  setShowing(showing: boolean): void {
    if (showing === this.showing) return;
    this.showing = showing;
    for (const scope of this.#init.scopes) scope.setShowing(showing);
    if (this.#init.isPage)
      setAttribute(document.documentElement, PAGE_ATTRIBUTE, showing ? this.#tokens : null);
    this.marks.setApplied(showing);
    this.#absence?.abort();
    if (!showing) this.#keepPageUsable();
    this.update(true);
    this.overlays.setHidden(!showing);
  }

  /** Catches up with the app's sheets, and with the page's `<html>` and `<body>` if those have changed. */
  update(pageRootChanged: boolean): void {
    const { scopes, ignoredHandles, isPage } = this.#init;
    const bodyHandles = handlesOf(document.body).filter((handle) => !ignoredHandles.includes(handle));
    const handles = [...handlesOf(document.documentElement), ...bodyHandles];
    const changedScopes = scopes.filter((scope) => scope.update(handles));
    if (!this.showing || !(pageRootChanged || changedScopes.length > 0)) return;
    this.standIns.update();
    const remDiffers = this.standIns.measureRem();
    // A portal's page takes its font size from the app, which also serves CSS-in-JS and inline styles.
    if (remDiffers && !isPage && scopes.filter((scope) => scope.rebaseRem()).length > 0)
      this.standIns.measureRem();
    this.overlays.update();
  }

  end(): void {
    this.setShowing(false);
    this.#absence?.abort();
    this.overlays.end();
  }

  #keepPageUsable(): void {
    this.#absence = new AbortController();
    const { signal } = this.#absence;
    signal.addEventListener('abort', keepModalsClosed(this.standIns.html));
    if (!this.marks.locksPage) return;
    // A dialog that is still open may also cancel every attempt to scroll, from a listener on the document.
    for (const type of ['wheel', 'touchmove']) {
      document.documentElement.addEventListener(type, (event) => event.stopPropagation(), {
        passive: true,
        signal,
      });
    }
  }
}
