import type { AppModules } from '../../../../modules/app/contract.ts';
import { portalOwnsPage } from '../../dom/dom.ts';
import { filesOf, instancesIn } from '../../load/app-files.ts';
import { ownerOf } from '../owner.ts';
import { ownerByClasses } from './class-evidence.ts';
import { sheetsOfElements } from './css-rules.ts';
import { watchInsertions } from './insertions.ts';
import {
  holdForLibrary,
  isHeldForLibrary,
  isStyleNode,
  looksLikeCssInJs,
  type StyleNode,
  updateLibrarySheets,
} from './library-sheets.ts';
import type { LightApp } from './light-app.ts';
import { couldBeOverlay, OVERLAY_ATTRIBUTE } from './overlays.ts';
import { BLOCKING_ATTRIBUTES, type MarkChange, takeChanges } from './page-marks.ts';
import { ScriptLoads, withoutSharedLibraries } from './script-loads.ts';
import { STYLES_ATTRIBUTE } from './selectors.ts';
import { isOwnLink } from './sheet-links.ts';
import { AWAY_ATTRIBUTE } from './stand-ins.ts';

/** Who made a change: a light app, or anything else on the page. */
type Author = LightApp | 'page';

const USER_EVENTS = [
  'pointerdown',
  'pointerup',
  'click',
  'dblclick',
  'contextmenu',
  'keydown',
  'keyup',
  'input',
  'change',
];
const RENDERING = {
  subtree: true,
  childList: true,
  attributeFilter: ['class', 'hidden', 'open', 'aria-expanded'],
};

const appOf = (author: Author | undefined): LightApp | undefined => (author === 'page' ? undefined : author);

/**
 * Finds out which light app added a sheet or an overlay to the page, or changed `<html>` or `<body>`. A browser
 * does not say, so this weighs the evidence, strongest first:
 *
 * 1. The address of the script that inserted it or has just loaded, or of the sheet itself.
 * 2. For an overlay, whose sheets have rules for its classes.
 * 3. Where the user has just clicked or typed, or else which app rendered at the same moment.
 *
 * What has no such evidence is the page's own, and is left alone.
 */
export class PageWatch {
  /** The apps that are mounted, each with the modules above it. */
  readonly #apps = new Map<LightApp, AppModules>();
  readonly #observer = new MutationObserver((records) => this.#handle(records));
  /** Authors that are known by their script's address. */
  readonly #insertedBy = new WeakMap<Element, Author>();
  readonly #scripts = new ScriptLoads();
  readonly #judgedSheets = new WeakSet<Node>();
  /** Children of `body` that were added empty, so that nothing yet shows whose they are. */
  readonly #emptyContainers = new WeakSet<Element>();
  #acting?: Author;
  #actingTimer?: ReturnType<typeof setTimeout>;
  #watching?: AbortController;

  add(app: LightApp, parent: AppModules): void {
    if (this.#apps.size === 0) this.#start();
    this.flush();
    this.#apps.set(app, parent);
    this.#scripts.restart();
    this.#observer.observe(app.standIns.html, RENDERING);
  }

  remove(app: LightApp): void {
    this.#apps.delete(app);
    if (this.#apps.size > 0) return;
    this.#observer.disconnect();
    this.#scripts.stop();
    this.#watching?.abort();
    this.#acting = undefined;
  }

  /** Deals with the changes so far, before an app's state changes. */
  flush(): void {
    this.#handle(this.#observer.takeRecords());
  }

  /** Until the present task is over, what happens is taken to be this author's doing. */
  noteActing(author: Author): void {
    this.#acting = author;
    clearTimeout(this.#actingTimer);
    this.#actingTimer = setTimeout(() => (this.#acting = undefined));
  }

  addOverlay(element: Element, app: LightApp): void {
    app.overlays.add(element);
    this.#observer.observe(element, RENDERING);
  }

  #start(): void {
    const { documentElement: html, head, body } = document;
    for (const node of document.querySelectorAll('style, link')) this.#judgedSheets.add(node);
    for (const element of [html, body, ...body.children]) takeChanges(element as HTMLElement);
    this.#observer.observe(document, { subtree: true, attributeFilter: BLOCKING_ATTRIBUTES });
    this.#observer.observe(html, { attributes: true, childList: true });
    this.#observer.observe(head, { subtree: true, childList: true, characterData: true });
    this.#observer.observe(body, { attributes: true, childList: true });
    for (const left of body.querySelectorAll(`:scope > [${OVERLAY_ATTRIBUTE}]`))
      this.#observer.observe(left, RENDERING);

    this.#watching = new AbortController();
    const options = { capture: true, signal: this.#watching.signal };
    for (const type of USER_EVENTS) addEventListener(type, (event) => this.#onUserEvent(event), options);
    document.addEventListener('load', ({ target }) => this.#onLoad(target as Element), options);
    if (!portalOwnsPage()) return;
    const stop = watchInsertions((element, parent) => this.#onInsert(element, parent));
    this.#watching.signal.addEventListener('abort', stop);
  }

  #onUserEvent({ target, isTrusted }: Event): void {
    // An app may itself dispatch an event on the page, and is then still the one that acts.
    const author = this.#appAround(target as Node) ?? (isTrusted ? 'page' : undefined);
    if (author) this.noteActing(author);
  }

  /** An overlay gets its styles before it is in the page, since its library may measure it at once. */
  #onInsert(element: Element, parent: Element): void {
    const author = this.#authorOfTrace(new Error().stack);
    if (!author) return;
    this.#insertedBy.set(element, author);
    if (author !== 'page' && parent === document.body && couldBeOverlay(element))
      this.addOverlay(element, author);
  }

  /** A `<link>` has no sheet until it has loaded, and nor has an `@import`. */
  #onLoad(node: Element): void {
    if (!isStyleNode(node) || isOwnLink(node)) return;
    for (const { scope } of this.#apps.keys()) if (scope.has(node)) scope.add(node);
    this.flush();
  }

  #handle(records: MutationRecord[]): void {
    const { documentElement: html, body } = document;
    const targets = new Set(records.map(({ target }) => target));
    // A page may replace its whole body, and keep an outlet in the new one.
    if (targets.has(html)) this.#observer.observe(body, { attributes: true, childList: true });
    const rendered = this.#appRendering(targets);
    const author = this.#acting ?? rendered;

    // A sheet that is taken out and put back is read afresh by the browser, and so must be judged afresh.
    for (const { removedNodes } of records)
      for (const node of removedNodes) if (isStyleNode(node)) this.#judgedSheets.delete(node);
    this.#claimSheets(appOf(author));
    updateLibrarySheets(appOf(author)?.scope);
    const claimedBy = this.#claimOverlays(records, rendered);
    for (const target of targets) {
      if (target !== html && target !== body && target.parentNode !== body) continue;
      for (const change of takeChanges(target as HTMLElement)) this.#noteMark(change, author ?? claimedBy);
    }
    const pageRootChanged = records.some(
      ({ type, target }) => type === 'attributes' && target.contains(body),
    );
    for (const app of this.#apps.keys()) app.update(pageRootChanged);
  }

  #appAround(node: Node): LightApp | undefined {
    const element = node instanceof Element ? node : node.parentElement;
    const root = element?.closest(`[${STYLES_ATTRIBUTE}]`);
    return root
      ? [...this.#apps.keys()].find((app) => app.standIns.html === root || app.overlays.has(root))
      : undefined;
  }

  #appRendering(targets: Set<Node>): LightApp | undefined {
    for (const target of targets) {
      const app = this.#appAround(target);
      if (app?.showing) return app;
    }
    return undefined;
  }

  #authorOfTrace(trace = ''): Author | undefined {
    const running = [...new Set(this.#apps.values())].flatMap(instancesIn);
    const suspects = running.map((app) => ({ files: filesOf(app), showing: true }));
    const entryPoint = ownerOf({ suspects, frames: withoutSharedLibraries(trace).split('\n') }).mount
      ?.files[0];
    if (!entryPoint) return undefined;
    const apps = [...this.#apps.keys()].filter(({ manifest }) => manifest.build.entryPoint === entryPoint);
    const showing = apps.find((app) => app === this.#acting) ?? apps.find((app) => app.showing);
    if (showing) return showing;
    // The script is a hidden app's. If another app is acting, it is more likely that the two share that file.
    return apps[0] ? (appOf(this.#acting) ?? apps[0]) : 'page';
  }

  #claimSheets(acting: LightApp | undefined): void {
    for (const { ownerNode } of sheetsOfElements()) {
      const node = ownerNode as StyleNode;
      if (this.#judgedSheets.has(node)) continue;
      this.#judgedSheets.add(node);
      if (isOwnLink(node) || isHeldForLibrary(node)) continue;
      const around = this.#appAround(node);
      const address = node instanceof HTMLLinkElement ? node.href : this.#scripts.justLoaded;
      const known = around ?? this.#insertedBy.get(node) ?? this.#authorOfTrace(address);
      if (known === 'page') continue;
      const isOwn = known && (around || !looksLikeCssInJs(node));
      const likely = known ?? acting;
      if (isOwn) known.scope.add(node);
      // On weak evidence a sheet might be the page's after all, so it is treated as gently as a library's.
      else if (likely && node instanceof HTMLStyleElement) holdForLibrary(node, likely.scope);
    }
  }

  /** Looks at what is new in `body`, and at containers that were empty or left behind and now get content. */
  #claimOverlays(records: MutationRecord[], rendered: LightApp | undefined): LightApp | undefined {
    const candidates = new Set<Element>();
    for (const { target, addedNodes } of records) {
      const container = addedNodes.length > 0 && target instanceof Element && target.closest('body > *');
      if (container && (container.hasAttribute(AWAY_ATTRIBUTE) || this.#emptyContainers.delete(container)))
        candidates.add(container);
      if (target !== document.body) continue;
      for (const node of addedNodes) {
        if (couldBeOverlay(node) && node.isConnected && !this.#appAround(node)) candidates.add(node);
      }
    }
    let claimedBy: LightApp | undefined;
    for (const element of candidates) {
      const app = appOf(this.#authorOfOverlay(element, rendered));
      if (app) this.addOverlay(element, app);
      else if (element.childElementCount === 0) this.#awaitContent(element);
      claimedBy ??= app;
    }
    return claimedBy;
  }

  #awaitContent(container: Element): void {
    this.#emptyContainers.add(container);
    this.#observer.observe(container, { childList: true });
  }

  #authorOfOverlay(element: Element, rendered: LightApp | undefined): Author | undefined {
    const apps = [...this.#apps.keys()];
    if (element.querySelector('portico-html, portico-portal')) return 'page';
    if (this.#acting === 'page' && !rendered) return 'page';
    const owner = this.#appAround(element);
    const acting = appOf(this.#acting) ?? rendered;
    // Libraries share a container between apps, so one that has an owner goes to the app that is acting. If none
    // is, it stays with its owner, which may be a hidden app that has written in it.
    if (owner) return acting;
    const likeliestFirst = [acting, ...apps.filter((app) => app.showing), ...apps].filter(
      (app) => app !== undefined,
    );
    const pageSheets = sheetsOfElements().filter(({ ownerNode, disabled }) => {
      const node = ownerNode as StyleNode;
      return (
        !disabled && !isOwnLink(node) && !isHeldForLibrary(node) && !apps.some(({ scope }) => scope.has(node))
      );
    });
    return ownerByClasses(element, likeliestFirst, pageSheets) ?? acting ?? apps.find((app) => app.starting);
  }

  #noteMark(change: MarkChange, author: Author | undefined): void {
    const showing = [...this.#apps.keys()].filter((app) => app.showing);
    // A dialog may lock the page a moment after it has opened.
    const isLock = change.element !== document.documentElement;
    const likely = showing.find((app) => isLock && (app.starting || app.overlays.elements.length > 0));
    const own = this.#appAround(change.element) ? undefined : (author ?? likely);
    for (const app of showing) app.marks.note(change, app === own);
  }
}
