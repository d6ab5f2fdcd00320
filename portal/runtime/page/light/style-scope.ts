import { type Block, isBlock, nestOf, readRules, rulesIn } from './css-rules.ts';
import { PageRootRules } from './page-root-rules.ts';
import { classNamesIn, confined, parseSelectors, type Selector, unnested } from './selectors.ts';
import { keyframesIn, rebaseRem, renameClashingKeyframes } from './shared-names.ts';
import { loadSheet, setActive } from './sheet-links.ts';

/** A `<style>`, a `<link>`, or a constructed sheet that the document has adopted. */
type SheetSource = (Element & LinkStyle) | CSSStyleSheet;

/** What each rule selected as it was written. A rule must be confined only once, by whichever scope meets it first. */
const confinedRules = new WeakMap<CSSRule, Selector[]>();

function selectorsOf(rule: Block): Selector[] {
  const nest = nestOf(rule);
  const parents = nest && (confinedRules.get(nest) ?? parseSelectors(':where(:scope)'));
  if (!(rule instanceof CSSStyleRule)) return parents ?? [];
  return parents ? unnested(rule.selectorText, parents) : parseSelectors(rule.selectorText);
}

/** Declarations that stand by themselves in `@scope` have no selector to confine, so they are given one. */
function withSelector(rule: Block): Block {
  if (rule instanceof CSSStyleRule || nestOf(rule) instanceof CSSStyleRule) return rule;
  const group = rule.parentRule as CSSGroupingRule;
  const index = group.insertRule(`:where(:scope) {${rule.style.cssText}}`, [...group.cssRules].indexOf(rule));
  group.deleteRule(index + 1);
  return group.cssRules[index] as CSSStyleRule;
}

const sheetOf = (source: SheetSource): CSSStyleSheet | null =>
  source instanceof CSSStyleSheet ? source : source.sheet;

const isInPage = (source: SheetSource): boolean =>
  source instanceof CSSStyleSheet ? document.adoptedStyleSheets.includes(source) : source.isConnected;

/** Unique even beside another copy of the runtime. */
export const newToken = (): string => `p${Math.random().toString(36).slice(2, 8)}`;

/**
 * Stylesheets that reach only the elements which have this scope's token, and that are active only while one
 * of its apps shows. They are changed in place, and stay in the page for the next time, as the app's code does.
 */
export class StyleScope {
  readonly token = newToken();
  readonly classNames = new Set<string>();
  readonly #pageRootRules = new PageRootRules(this.token);
  /** For each source, the sheet that has been confined. Setting a `<style>`'s text gives it a new one. */
  readonly #sheets = new Map<SheetSource, CSSStyleSheet | null>();
  readonly #downloads = new Set<Promise<unknown>>();
  #keyframes: CSSKeyframesRule[] = [];
  #showingApps = 0;
  #remIsRebased = false;

  has(source: SheetSource): boolean {
    return this.#sheets.has(source);
  }

  /** Takes a sheet as the app's own. Adding it again makes it be read again. */
  add(source: SheetSource): void {
    this.#sheets.set(source, null);
    this.#confine(source);
  }

  /** Waits for the copies of the sheets that could not be read. */
  async settled(): Promise<void> {
    while (this.#downloads.size > 0) await Promise.all(this.#downloads);
  }

  /** Counts an app in or out of those that show. */
  setShowing(showing: boolean): void {
    this.#showingApps += showing ? 1 : -1;
    const active = this.#showingApps > 0;
    if (active) renameClashingKeyframes(this.#keyframes, this.#confinedSheets, this.token);
    for (const sheet of this.#confinedSheets) setActive(sheet, active);
    this.#pageRootRules.setActive(active);
  }

  /** Catches up with sheets that have loaded, changed or gone. Says whether the app's root may look different. */
  update(pageHandles: string[]): boolean {
    for (const [source, confinedSheet] of [...this.#sheets]) {
      if (!isInPage(source)) this.#sheets.delete(source);
      else if (sheetOf(source) !== confinedSheet) this.#confine(source);
    }
    return this.#pageRootRules.update(pageHandles);
  }

  /** Says whether that was still to do. */
  rebaseRem(): boolean {
    if (this.#remIsRebased) return false;
    this.#confinedSheets.forEach(rebaseRem);
    return (this.#remIsRebased = true);
  }

  confineRules(rules: Iterable<CSSRule>, wanted: (rule: Block, selectors: Selector[]) => boolean): void {
    for (const found of rulesIn(rules)) {
      if (confinedRules.has(found) || !isBlock(found)) continue;
      const rule = withSelector(found);
      const selectors = selectorsOf(rule);
      confinedRules.set(rule, selectors);
      for (const { elements } of selectors)
        for (const name of classNamesIn(elements)) this.classNames.add(name);
      if (!wanted(rule, selectors)) continue;
      if (rule instanceof CSSStyleRule)
        rule.selectorText = selectors.map((selector) => confined(selector, this.token)).join(', ');
      for (const selector of selectors) this.#pageRootRules.consider(rule, selector);
    }
  }

  get #confinedSheets(): CSSStyleSheet[] {
    return [...this.#sheets.values()].filter((sheet) => sheet !== null);
  }

  #confine(source: SheetSource): void {
    const sheet = sheetOf(source);
    this.#sheets.set(source, sheet);
    if (!sheet) return;
    setActive(sheet, this.#showingApps > 0);
    const rules = readRules(sheet);
    if (!rules) return this.#replaceWithCopy(sheet, source as Element);

    // Layers rank by their first mention, and the defaults for the app's root must rank below the app's own.
    if (rules[0]?.cssText !== '@layer portico;') sheet.insertRule('@layer portico;');
    this.confineRules(rules, () => true);
    // A browser fetches an `@import` without CORS. A `<link>` has no way to name a layer, so such an import stays.
    for (const rule of rules) {
      const imported = rule instanceof CSSImportRule && rule.layerName === null && rule.styleSheet;
      if (imported && !readRules(imported)) this.#replaceWithCopy(imported, source as Element, rule.media);
    }
    if (this.#remIsRebased) rebaseRem(sheet);
    this.#keyframes = keyframesIn(this.#confinedSheets);
    if (this.#showingApps > 0) renameClashingKeyframes(this.#keyframes, this.#confinedSheets, this.token);
  }

  /** If its server allows no copy, the sheet stays as it is: it pauses with the app, but reaches the whole page. */
  #replaceWithCopy(sheet: CSSStyleSheet, node: Element, media = sheet.media): void {
    if (!sheet.href || media.mediaText === 'not all') return;
    const conditions = media.mediaText || sheetOf(node as SheetSource)?.media.mediaText;
    const download = loadSheet({ url: sheet.href }, (link) => node.before(link), conditions)
      .then((link) => {
        media.mediaText = 'not all';
        this.add(link);
      })
      .catch(() => {})
      .finally(() => this.#downloads.delete(download));
    this.#downloads.add(download);
  }
}
