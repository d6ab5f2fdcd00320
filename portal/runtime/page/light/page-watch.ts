import { inMicrotask } from '../../../../modules/support/async.ts';
import { portalOwnsPage } from '../../dom/dom.ts';
import { withValue } from '../../load/entry-evaluation.ts';
import { callersIn, presentTrace, type Row, type Use, wrap } from '../../dom/wrap.ts';
import { PATCHES } from '../patches.ts';
import { followSheet, isStyleNode, type StyleNode, styleNodesIn, takeSheet } from './added-sheets.ts';
import { apps, authorOf, callersScope, noteUserEvent, setOverlay } from './authors.ts';
import { claimOn, couldBeOverlay } from './overlays.ts';
import { applyMarks, changesIn, ICON, type MarkChange, noteMark } from './page-marks.ts';
import { isOwnLink } from './sheet-links.ts';

const USER_EVENTS = 'pointerdown pointerup click dblclick contextmenu keydown keyup input change'.split(' ');
const BLOCKS = { attributeOldValue: true, attributeFilter: ['aria-hidden', 'inert', 'href'] };
/** Whoever reads one of these properties may be about to change such an attribute. */
const HANDLES: Record<string, RegExp> = { style: /^style$/, classList: /^class$/, dataset: /^data-/ };

/**
 * Hears of each sheet, overlay and mark that comes to the page, for as long as a light app is mounted. An observer
 * tells what has changed, and wrappers on the few elements that apps share tell who has changed it.
 */
export class PageWatch {
  readonly #observer = new MutationObserver((records) => this.#handle(records));
  readonly #isPortal = portalOwnsPage();
  /** For each wrapped element, who has last read one of its `HANDLES` in the present microtask. */
  readonly #reads = new Map<unknown, { name: string; trace?: Error }>();
  /** A library may fill a sheet just after it has added it, so these wait for the end of the microtask. */
  readonly #newSheets = new Map<StyleNode, string[]>();
  #body?: HTMLElement;
  #life?: AbortController;
  #isSettling = false;
  /** While this is set, whoever uses the page is Portico itself. */
  #isWriting = false;
  #rootChanged = false;

  constructor() {
    this.#start();
  }

  stop(): void {
    this.#observer.disconnect();
    this.#life?.abort();
  }

  /** Runs what shows, hides or ends an app, and then gives the page its marks and overlays as they should now be. */
  change(work?: () => void): void {
    this.#rootChanged = true;
    this.#settle(() => {
      work?.();
      applyMarks();
      for (const element of [...document.body.children]) {
        const claim = claimOn(element);
        if (claim) setOverlay(element, claim);
      }
    });
  }

  #start(): void {
    this.stop();
    this.#life = new AbortController();
    const options = { capture: true, signal: this.#life.signal };
    const { documentElement: html, head, body } = document;
    const watch = (element: Element, row: Row, changes: MutationObserverInit): void => {
      const unwrap = wrap(row, element, this.#onUse, () => !this.#isWriting);
      options.signal.addEventListener('abort', unwrap);
      this.#observer.observe(element, changes);
    };
    this.#body = body;
    this.#observer.observe(document, { subtree: true, childList: true });
    watch(head, PATCHES.insertions, { subtree: true, characterData: true });
    watch(html, PATCHES.marks, { attributeOldValue: true });
    for (const row of [PATCHES.marks, PATCHES.insertions]) watch(body, row, { attributeOldValue: true });
    for (const element of [...body.children, ...head.querySelectorAll(ICON)])
      watch(element, PATCHES.blocks, BLOCKS);
    for (const type of USER_EVENTS) addEventListener(type, noteUserEvent, options);
    document.addEventListener('load', ({ target }) => this.#onLoad(target as Node), options);
  }

  readonly #onUse = (use: Use): unknown => {
    const { name, self, args, proceed } = use;
    const trace = presentTrace();
    this.#handle(this.#observer.takeRecords());
    if (args.length === 0) {
      this.#reads.set(self, { name, trace });
      this.#settleSoon();
      return proceed();
    }
    // An overlay gets its styles before it is in the page, since it may measure itself at once.
    if (self === document.body && couldBeOverlay(args[0])) this.#onOverlay(args[0], callersIn(trace));
    const result = proceed();
    this.#handle(this.#observer.takeRecords(), use);
    return result;
  };

  /** A `<link>` has no sheet until it has loaded, and nor has an `@import`. */
  #onLoad(node: Node): void {
    if (!isStyleNode(node) || isOwnLink(node)) return;
    for (const { scope } of apps) if (scope.has(node)) scope.add(node);
    this.#settleSoon();
  }

  /** `use` is the call that has just caused the records, if a wrapper has seen it. */
  #handle(records: MutationRecord[], use?: Use): void {
    if (records.length === 0) return;
    const callersOf = (target: Node, attribute = ''): string[] => {
      if (target === use?.self) return callersIn(presentTrace());
      const { name = '', trace } = this.#reads.get(target) ?? {};
      return HANDLES[name]?.test(attribute) ? callersIn(trace) : [];
    };
    for (const { target, addedNodes } of records) {
      const rewritten = [target, target.parentNode].find((node) => node instanceof HTMLStyleElement);
      if (rewritten && !this.#newSheets.has(rewritten)) this.#newSheets.set(rewritten, []);
      for (const node of addedNodes) {
        if (target === document.body && node !== use?.args[0] && couldBeOverlay(node))
          this.#onOverlay(node, callersOf(target));
        for (const sheet of styleNodesIn(node)) this.#newSheets.set(sheet, callersOf(target));
      }
    }
    for (const change of changesIn(records.map(withValue))) {
      this.#onMark(change, callersOf(change.attribute ? change.element : document.head, change.attribute));
    }
    this.#settleSoon();
  }

  #onOverlay(element: Element, frames: string[]): void {
    const author = authorOf(frames, element);
    // A page may put its outlet in a dialog of its own.
    const mayGuess = (): boolean =>
      !claimOn(element) && !element.querySelector('portico-html, portico-portal');
    if (author.certain || author.isApps || mayGuess()) setOverlay(element, author);
  }

  /** A portal owns its page, so there a mark of unknown make lasts only as long as the apps that show. */
  #onMark(change: MarkChange, frames: string[]): void {
    const { suspects, certain, isEntry } = authorOf(frames);
    this.#rootChanged = true;
    if (isEntry) return;
    const showing = [...apps].filter((app) => app.showing).map(({ mounts }) => mounts);
    const makers = this.#isPortal && !certain && suspects.length === 0 ? showing : suspects;
    noteMark(change, makers);
    // A hidden app's mark goes before it is painted. If it went at once, an app that guards it would freeze the page.
    if (makers.some((mounts) => !showing.includes(mounts))) requestAnimationFrame(() => this.change());
  }

  #settleSoon(): void {
    if (!this.#isSettling) inMicrotask(() => this.#settle());
    this.#isSettling = true;
  }

  #settle(ownChanges?: () => void): void {
    this.#handle(this.#observer.takeRecords());
    this.#reads.clear();
    this.#isSettling = false;
    for (const [node, frames] of this.#newSheets) {
      let author = authorOf(frames, node);
      // A link's own address says whose it is, where its caller does not.
      if (!author.certain && node instanceof HTMLLinkElement) author = authorOf([node.href]);
      if (author.app && author.isApps && !isOwnLink(node)) takeSheet(node, author.app.scope, author.certain);
      followSheet(node, callersScope);
    }
    this.#newSheets.clear();
    this.#isWriting = true;
    try {
      ownChanges?.();
      for (const app of apps) app.update(this.#rootChanged);
    } finally {
      this.#observer.takeRecords();
      this.#isWriting = false;
    }
    this.#rootChanged = false;
    // A page may replace its whole body, and keep an outlet in the new one.
    if (this.#body !== document.body && !this.#life?.signal.aborted) this.#start();
  }
}
