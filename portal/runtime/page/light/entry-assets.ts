import { takeEvaluation } from '../../load/entry-evaluation.ts';
import type { EntryModule } from '../../load/loader.ts';
import { isStyleNode, takeSheet } from './added-sheets.ts';
import type { Mounts } from './light-app.ts';
import { claimOverlay, couldBeOverlay } from './overlays.ts';
import { changesIn, type MarkChange, noteMark, readMark } from './page-marks.ts';
import { changePage } from './page-watch.ts';
import { StyleScope } from './style-scope.ts';

/** What an entry has brought to the page as it was evaluated. That happens once, so this lasts for all its mounts. */
export interface EntryAssets {
  readonly scope: StyleScope;
  readonly overlays: Element[];
  readonly marks: MarkChange[];
  /** The first of the sheets that it appended to `head`. Its own CSS belongs before that. */
  readonly firstSheet?: Element;
  mounts: Mounts;
}

const assetsOfEntries = new WeakMap<EntryModule, EntryAssets>();

/** Takes all of it out of the page, until a mount shows. */
export function assetsOf(entry: EntryModule): EntryAssets {
  const known = assetsOfEntries.get(entry);
  if (known) return known;
  const [scope, mounts]: [StyleScope, Mounts] = [new StyleScope(), new Set()];
  const evaluation = takeEvaluation(entry);
  const added = evaluation.flatMap(([{ addedNodes }]) => [...addedNodes]);
  const sheets = added.filter(isStyleNode);
  const overlays = added.filter(couldBeOverlay).filter((node) => node.parentNode === document.body);
  const marks = changesIn(evaluation);
  changePage(() => {
    for (const node of sheets) takeSheet(node, scope, true);
    for (const overlay of overlays) claimOverlay(overlay, { suspects: [mounts] });
    // The page may have changed a mark again, while this code was downloading.
    for (const mark of marks) if (readMark(mark) === mark.after) noteMark(mark, [mounts]);
  });
  // Some libraries put their sheet at the start of `head`, so that all else overrides it.
  const inHead = [...document.head.children].filter(isStyleNode);
  const firstSheet = inHead[inHead.findLastIndex((node) => !sheets.includes(node)) + 1];
  const assets = { scope, overlays, marks, firstSheet, mounts };
  assetsOfEntries.set(entry, assets);
  return assets;
}
