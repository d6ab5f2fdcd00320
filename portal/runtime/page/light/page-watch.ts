// Hears of each sheet, overlay and mark that comes to the page, for as long as a light app is mounted. An observer
// tells what has changed, and wrappers on the few elements that apps share tell who has changed it.
import { inMicrotask } from '../../../../modules/support/async.ts';
import { portalOwnsPage } from '../../dom/dom.ts';
import { callersIn, presentTrace, type Row, type Use, wrap } from '../../dom/wrap.ts';
import { withValue } from '../../load/entry-evaluation.ts';
import { PATCHES } from '../patches.ts';
import { isStyleNode, judgeSheet, type StyleNode, styleNodesIn } from './added-sheets.ts';
import { apps, authorOf, claims, noteUserEvent } from './authors.ts';
import { showingIn } from './light-app.ts';
import { couldBeOverlay, judgeOverlay, updateOverlays } from './overlays.ts';
import { applyMarks, changesIn, ICON, LOCK, type MarkChange, noteMark } from './page-marks.ts';

const USER_EVENTS = 'pointerdown pointerup click dblclick contextmenu keydown keyup input change'.split(' ');
const BLOCKS = { attributeOldValue: true, attributeFilter: ['aria-hidden', 'inert', 'href'] };
/** Whoever reads one of these properties may be about to change such an attribute. */
const HANDLES: Record<string, RegExp> = { style: /^style$/, classList: /^class$/, dataset: /^data-/ };

const observer = new MutationObserver((records) => handle(records));
/** For each wrapped element, who has last read one of its `HANDLES` in the present microtask. */
const reads = new Map<unknown, { name: string; trace?: Error }>();
/** A library may fill a sheet just after it has added it, so these wait for the end of the microtask. */
const newSheets = new Map<StyleNode, string[]>();
let watching: { body: HTMLElement; life: AbortController } | undefined;
/** While it is `writing`, whoever uses the page is Portico itself. */
let phase: 'idle' | 'settling' | 'writing' = 'idle';
let rootChanged = false;
let nextFrame = 0;

function start(): typeof watching {
  const life = new AbortController();
  const options = { capture: true, signal: life.signal };
  const { documentElement: html, head, body } = document;
  const watch = (element: Element, row: Row, changes: MutationObserverInit): void => {
    const unwrap = wrap(row, element, onUse, () => phase !== 'writing');
    life.signal.addEventListener('abort', unwrap);
    observer.observe(element, changes);
  };
  life.signal.addEventListener('abort', () => observer.disconnect());
  observer.observe(document, { subtree: true, childList: true });
  watch(head, PATCHES.insertions, { subtree: true, characterData: true });
  watch(html, PATCHES.marks, { attributeOldValue: true });
  for (const row of [PATCHES.marks, PATCHES.insertions]) watch(body, row, { attributeOldValue: true });
  for (const each of [...body.children, ...head.querySelectorAll(ICON)]) watch(each, PATCHES.blocks, BLOCKS);
  for (const type of USER_EVENTS) addEventListener(type, noteUserEvent, options);
  // A `<link>` has no sheet until it has loaded, and nor has an `@import`.
  document.addEventListener('load', ({ target }) => reread(target as Node), options);
  return { body, life };
}

function onUse(use: Use): unknown {
  const { name, self, args, proceed } = use;
  handle(observer.takeRecords());
  if (args.length === 0) reads.set(self, { name, trace: presentTrace() });
  // An overlay gets its styles before it is in the page, since it may measure itself at once.
  if (self === document.body && couldBeOverlay(args[0])) judgeOverlay(args[0], callersIn(presentTrace()));
  const result = proceed();
  handle(observer.takeRecords(), use);
  settleSoon();
  return result;
}

function reread(node: Node | null): void {
  if (!isStyleNode(node) || newSheets.has(node)) return;
  newSheets.set(node, []);
  settleSoon();
}

/** `use` is the call that has just caused the records, if a wrapper has seen it. */
function handle(records: MutationRecord[], use?: Use): void {
  const callersOf = (target: Node, attribute = ''): string[] => {
    if (target === use?.self) return callersIn(presentTrace());
    const { name = '', trace } = reads.get(target) ?? {};
    return HANDLES[name]?.test(attribute) ? callersIn(trace) : [];
  };
  for (const { type, target, addedNodes } of records) {
    claims.get(target)?.app?.expectOverlay();
    reread(type === 'characterData' ? target.parentNode : target);
    for (const node of addedNodes) {
      const isNew = target === document.body && node !== use?.args[0];
      if (isNew && couldBeOverlay(node)) judgeOverlay(node, callersOf(target));
      for (const sheet of styleNodesIn(node)) newSheets.set(sheet, callersOf(target));
    }
  }
  const ofMarks = records.filter(({ attributeName, target }) => attributeName ?? target === document.head);
  for (const change of ofMarks.length > 0 ? changesIn(ofMarks.map(withValue)) : [])
    judgeMark(change, callersOf(change.attribute ? change.element : document.head, change.attribute));
  if (newSheets.size > 0 || rootChanged) settleSoon();
  // A sheet or a rule may have gone. Looking once a frame keeps that from slowing an app's renders.
  else if (records.length > 0) nextFrame ||= requestAnimationFrame(() => settle());
}

/** A portal owns its page, so there a mark of unknown make lasts only as long as the apps that may have made it show. */
function judgeMark(change: MarkChange, frames: string[]): void {
  const { suspects, certain, isEntry } = authorOf(frames);
  // A browser's extensions mark the page too. So hidden apps are suspected only of a lock.
  const able = [...apps]
    .filter(({ showing }) => showing || LOCK.test(change.attribute))
    .map((app) => app.mounts);
  const makers = !certain && suspects.length === 0 && portalOwnsPage() ? able : suspects;
  rootChanged = true;
  if (!isEntry) noteMark(change, makers);
  // A hidden app's mark goes before it is painted. If it went at once, an app that guards it would freeze the page.
  if (makers.length > 0 && !showingIn(makers)) requestAnimationFrame(() => changePage());
}

function settleSoon(): void {
  if (phase !== 'idle') return;
  phase = 'settling';
  inMicrotask(() => settle());
}

function settle(ownChanges?: () => void): void {
  handle(observer.takeRecords());
  phase = 'writing';
  try {
    for (const [node, frames] of newSheets) judgeSheet(node, frames);
    ownChanges?.();
    for (const app of apps) app.update(rootChanged || !!ownChanges);
  } finally {
    observer.takeRecords();
    for (const noted of [reads, newSheets]) noted.clear();
    cancelAnimationFrame(nextFrame);
    [phase, rootChanged, nextFrame] = ['idle', false, 0];
  }
  // A page may replace its whole body, and keep an outlet in the new one.
  if (apps.size > 0 && watching?.body === document.body) return;
  watching?.life.abort();
  watching = apps.size > 0 ? start() : undefined;
}

/** So that what is put in an app's `overlayRoot` has the app's font by the time that the call returns. */
export const watchOverlayRoot = (root: Element): unknown => wrap(PATCHES.insertions, root, onUse);

/** Runs what starts, shows, hides or ends an app, and then gives the page its marks and overlays as they should now be. */
export function changePage(work?: () => void): void {
  settle(() => {
    work?.();
    applyMarks();
    updateOverlays();
  });
}
