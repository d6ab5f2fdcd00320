import { lazyPart } from '../../../../modules/support/lazy-part.ts';
import { keepTrying } from '../../../../modules/support/retry.ts';
import type { AppFrame } from './app-frame.ts';
import { levelOf, lineageOf } from './flat-tree.ts';

const loadFrame = lazyPart('its support for fixed bars', () => import('./app-frame.ts'));

/** Hit tests are this many pixels apart, along the middle of the header. */
const PROBE_SPACING = 160;
const LEAST_PAUSE_MS = 100;
/** Long enough for a drawer to slide in. */
const SETTLING_MS = 400;

/** The element that renders the header, and calls this controller's `host…` methods as Lit does. */
type Shell = HTMLElement & { renderRoot: ParentNode };

/** Something of an app's that is fixed at the header's place. */
interface Cover {
  element: Element;
  level: number;
  /** False for an overlay in the body. */
  isInApp: boolean;
}

/** Every element under a point, those in shadow roots too. */
function elementsAt(x: number, y: number): Set<Element> {
  const found = new Set(document.elementsFromPoint(x, y));
  for (const { shadowRoot } of found) {
    for (const inner of shadowRoot?.elementsFromPoint(x, y) ?? []) found.add(inner);
  }
  return found;
}

/**
 * Keeps the header above what scrolls, and below what an app fixes over it. No one `z-index` does both: a map's
 * controls have 1000, and must scroll under it, while a drawer may have 40, or 1300. So the header gives way
 * for as long as something fixed is at its place. The app's own bars are moved out of that place.
 */
export class HeaderStacking {
  readonly #host: Shell;
  readonly #mutations = new MutationObserver(() => this.#schedule());
  readonly #resizes = new ResizeObserver(() => this.#publishHeight());
  /** Downloaded once an app has fixed something at the header. */
  #frame?: AppFrame;
  #frameRequested = false;
  #connection?: AbortController;
  #lastScheduled = -Infinity;
  #settling?: ReturnType<typeof setTimeout>;

  constructor(host: Shell) {
    this.#host = host;
  }

  hostConnected(): void {
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    // Changes within an app's shadow root are not observed, but most follow one of these.
    for (const type of ['click', 'keyup'])
      addEventListener(type, () => this.#schedule(), { capture: true, signal });
    addEventListener('resize', () => this.#onResize(), { signal });
    const attributeFilter = ['class', 'style', 'hidden', 'open'];
    this.#mutations.observe(document.body, { subtree: true, childList: true, attributeFilter });
  }

  hostUpdated(): void {
    if (this.#header && this.#host.isConnected) this.#resizes.observe(this.#header);
    // Another app may be showing, and should not be painted in the last one's layout.
    this.#lastScheduled = -Infinity;
    this.#schedule();
  }

  hostDisconnected(): void {
    this.#connection?.abort();
    this.#frameRequested = false;
    this.#mutations.disconnect();
    this.#resizes.disconnect();
    this.#frame?.release();
    clearTimeout(this.#settling);
  }

  get #header(): HTMLElement | null {
    return this.#host.renderRoot.querySelector('header');
  }

  get #main(): HTMLElement | null {
    return this.#host.renderRoot.querySelector('main');
  }

  #publishHeight(): void {
    this.#main?.style.setProperty('--portico-header-height', `${this.#header?.offsetHeight ?? 0}px`);
  }

  #onResize(): void {
    this.#frame?.release();
    this.#restack();
    this.#schedule();
  }

  #schedule(): void {
    if (!this.#host.isConnected) return;
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => this.#restack(), SETTLING_MS);
    if (performance.now() - this.#lastScheduled < LEAST_PAUSE_MS) return;
    this.#lastScheduled = performance.now();
    requestAnimationFrame(() => this.#restack());
  }

  #restack(): void {
    const header = this.#header;
    const main = this.#main;
    if (!header || !main || !this.#host.isConnected) return;
    const showsApp = main.querySelector('portico-app[state=ready]');
    const covers = showsApp
      ? this.#elementsOver(header).flatMap((hit) => this.#coverOf(hit, main) ?? [])
      : [];
    const inApp = covers.filter(({ isInApp }) => isInApp).map(({ element }) => element);
    if (inApp.length > 0 && !this.#frame) this.#requestFrame();
    if (showsApp) this.#frame?.update(main, inApp, header.offsetHeight);
    else this.#frame?.end(main);
    // With no level of its own, what is fixed is more likely a background than a drawer.
    const levels = covers
      .filter(({ element, level }) => level > 0 && !this.#frame?.has(element))
      .map(({ level }) => level);
    header.style.zIndex = levels.length > 0 ? String(Math.min(...levels) - 1) : '';
    // Only then can a dialog inside the app rise above its own backdrop, which Bootstrap puts in the body.
    this.#host.toggleAttribute('data-covered', levels.length > 0);
  }

  /** Until this succeeds, an app's bar covers the header as a drawer does. */
  async #startFrame(signal: AbortSignal): Promise<void> {
    const { AppFrame } = await keepTrying(loadFrame, signal);
    this.#frame ??= new AppFrame();
    this.#restack();
  }

  #requestFrame(): void {
    const signal = this.#connection?.signal;
    if (this.#frameRequested || !signal) return;
    this.#frameRequested = true;
    this.#startFrame(signal).catch((error: unknown) => {
      if (!signal.aborted) console.error(error);
    });
  }

  #elementsOver(header: HTMLElement): Element[] {
    const { left, width, top, height } = header.getBoundingClientRect();
    const steps = Math.max(Math.ceil(width / PROBE_SPACING), 1);
    const xs = Array.from({ length: steps + 1 }, (_, step) => left + 4 + ((width - 8) * step) / steps);
    return [...new Set(xs.flatMap((x) => [...elementsAt(x, Math.max(top + height / 2, 1))]))];
  }

  /** The fixed element that a hit lies in, if that belongs to an app. */
  #coverOf(hit: Element, main: Element): Cover | undefined {
    const lineage = lineageOf(hit);
    const isInApp = lineage.includes(main);
    if (!isInApp && lineage.includes(this.#host)) return undefined;
    const own = lineage.slice(0, lineage.indexOf(isInApp ? main : document.body));
    const element = own.findLast((link) => getComputedStyle(link).position === 'fixed');
    if (!(element instanceof HTMLElement)) return undefined;
    return { element, level: levelOf(own.slice(own.indexOf(element))), isInApp };
  }
}
