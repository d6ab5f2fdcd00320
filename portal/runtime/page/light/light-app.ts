import { build, portalOwnsPage, setAdopted, setAttribute } from '../../dom/dom.ts';
import { keepModalsClosed } from '../../dom/modals.ts';
import type { Site } from '../../mount/kind.ts';
import { inheritanceFrom } from './inheritance.ts';
import { handlesOf, PAGE_ATTRIBUTE } from './page-root-rules.ts';
import { hostsAround } from './projection.ts';
import { STYLES_ATTRIBUTE } from './selectors.ts';
import { StandIns } from './stand-ins.ts';
import { newToken, type StyleScope } from './style-scope.ts';

/** The mounts of one entry, from the first until none is left. What its script adds belongs to all of them. */
export type Mounts = Set<LightApp>;

export function showingIn(suspects: Mounts[]): LightApp | undefined {
  return suspects.flatMap((mounts) => [...mounts]).find(({ showing }) => showing);
}

/** A host page's `<body class="page">` is no reason to apply an app's `.page`. */
const hostHandles = portalOwnsPage()
  ? []
  : handlesOf(document.body).filter((handle) => handle.startsWith('.'));

/** The root and the styles of one mounted light app. */
export class LightApp {
  readonly id = newToken();
  readonly site: Site;
  /** Takes the sheets that the app adds as it runs. */
  readonly scope: StyleScope;
  readonly standIns: StandIns;
  readonly overlayRoot = build('div');
  readonly overlayTokens: string;
  mounts: Mounts = new Set();
  showing = false;
  readonly #scopes: StyleScope[];
  readonly #tokens: string;
  /** Whether this is the app that a portal shows as its page. */
  readonly #isPage: boolean;
  #inheritance?: CSSStyleSheet;
  /** Set while the app is hidden. Aborting it undoes `keepPageUsable`. */
  #absence?: AbortController;

  /** The first of `scopes` is the entry's. */
  constructor(site: Site, scopes: StyleScope[]) {
    const [, aroundOutlet] = hostsAround(site.frame);
    this.site = site;
    this.scope = scopes[0] as StyleScope;
    this.#scopes = scopes;
    this.#tokens = scopes.map(({ token }) => token).join(' ');
    this.#isPage = site.parent.app.depth === 0 && aroundOutlet?.localName === 'portico-portal';
    this.standIns = new StandIns(this.#tokens, site.manifest.layout);
    this.overlayRoot.style.display = 'contents';
    this.overlayTokens = `${this.#tokens} ${this.id}`;
  }

  get hasDialog(): boolean {
    const own = `[${STYLES_ATTRIBUTE}~=${this.scope.token}]`;
    const dialogs = document.querySelectorAll(`:is(${own}, ${own} *):is(dialog, [role$=dialog])`);
    return [...dialogs].some((dialog) => dialog.checkVisibility());
  }

  /** Whether its sheets have a rule for a class of the element, or of one of the first inside it. */
  styles(element: Element): boolean {
    const elements = [element, ...element.querySelectorAll('[class]')].slice(0, 50);
    const names = elements.flatMap(({ classList }) => Array.from(classList, (name) => CSS.escape(name)));
    return this.#scopes.some(({ classNames }) => names.some((name) => classNames.has(name)));
  }

  setShowing(showing: boolean): void {
    this.#absence?.abort();
    if (showing === this.showing) return;
    this.showing = showing;
    for (const scope of this.#scopes) scope.setShowing(showing);
    if (this.#inheritance && !showing) setAdopted(document, [this.#inheritance], false);
    if (this.#isPage) setAttribute(document.documentElement, PAGE_ATTRIBUTE, showing ? this.#tokens : null);
  }

  /** Catches up with the app's sheets, and with the page's `<html>` and `<body>` if those have changed. */
  update(pageRootChanged: boolean): void {
    const bodyHandles = handlesOf(document.body).filter((handle) => !hostHandles.includes(handle));
    const handles = [...handlesOf(document.documentElement), ...bodyHandles];
    const changedScopes = this.#scopes.filter((scope) => scope.update(handles));
    if (!this.showing || !(pageRootChanged || changedScopes.length > 0)) return;
    this.standIns.update();
    const remDiffers = this.standIns.measureRem();
    // A portal's page takes its font size from the app, which also serves CSS-in-JS and inline styles.
    if (remDiffers && !this.#isPage && this.#scopes.filter((scope) => scope.rebaseRem()).length > 0)
      this.standIns.measureRem();
    if (this.#inheritance) this.#passOn(this.#inheritance);
  }

  /** Working out what overlays inherit would slow every switch, so it waits until the app has one. */
  expectOverlay(): void {
    if (!this.#inheritance && this.showing) this.#passOn((this.#inheritance = new CSSStyleSheet()));
  }

  #passOn(sheet: CSSStyleSheet): void {
    sheet.replaceSync(inheritanceFrom(this.standIns.body, `[${STYLES_ATTRIBUTE}~=${this.id}]`));
    if (!document.adoptedStyleSheets.includes(sheet)) setAdopted(document, [sheet], true);
  }

  /** For a hidden app, until it shows again or ends. */
  keepPageUsable(locksPage: () => boolean): void {
    this.#absence = new AbortController();
    const { signal } = this.#absence;
    signal.addEventListener('abort', keepModalsClosed(this.standIns.html));
    // A dialog that is still open may also cancel every attempt to scroll, from a listener on the document.
    const stop = (event: Event): unknown => locksPage() && event.stopPropagation();
    for (const type of ['wheel', 'touchmove'])
      document.documentElement.addEventListener(type, stop, { passive: true, signal });
  }
}
