import { readRules, rulesIn } from './css-rules.ts';
import { PageRootRules } from './page-root-rules.ts';
import { classNamesIn, confined, isGlobal, parseSelectors } from './selectors.ts';
import { keyframesIn, rebaseRem, renameClashingKeyframes } from './shared-names.ts';
import { loadSheet, reveal } from './sheet-links.ts';

/** A `<style>`, a `<link>`, or a constructed sheet that the document has adopted. */
type SheetSource = (Element & LinkStyle) | CSSStyleSheet;

/** A rule must be confined only once, by whichever scope meets it first. */
const confinedRules = new WeakSet<CSSRule>();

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
    for (const sheet of this.#confinedSheets) sheet.disabled = !active;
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

  rebaseRem(): void {
    if (this.#remIsRebased) return;
    this.#remIsRebased = true;
    this.#confinedSheets.forEach(rebaseRem);
  }

  /**
   * For a sheet that a CSS-in-JS library holds on to, and may share between apps. Only its rules for `body`,
   * `*` and the like are confined. Those that just declare custom properties harm nobody, and stay global.
   */
  confineGlobalRules(sheet: CSSStyleSheet): void {
    this.#confineRules(sheet, ({ selectorText, style }) => {
      return (
        parseSelectors(selectorText).some(isGlobal) &&
        Array.from(style).some((name) => !name.startsWith('--'))
      );
    });
  }

  get #confinedSheets(): CSSStyleSheet[] {
    return [...this.#sheets.values()].filter((sheet) => sheet !== null);
  }

  #confine(source: SheetSource): void {
    const sheet = sheetOf(source);
    this.#sheets.set(source, sheet);
    if (!sheet) return;
    sheet.disabled = this.#showingApps === 0;
    const rules = readRules(sheet);
    if (!rules)
      return this.#replaceWithCopy(sheet, source as Element, () => (sheet.media.mediaText = 'not all'));

    // Layers rank by their first mention, and the defaults for the app's root must rank below the app's own.
    if (rules[0]?.cssText !== '@layer portico;') sheet.insertRule('@layer portico;');
    this.#confineRules(sheet, () => true);
    for (const rule of rules) {
      if (rule instanceof CSSImportRule) this.#replaceIfUnreadable(rule, source as Element);
    }
    if (this.#remIsRebased) rebaseRem(sheet);
    this.#keyframes = keyframesIn(this.#confinedSheets);
    if (this.#showingApps > 0) renameClashingKeyframes(this.#keyframes, this.#confinedSheets, this.token);
    reveal(sheet);
  }

  #confineRules(sheet: CSSStyleSheet, wanted: (rule: CSSStyleRule) => boolean): void {
    for (const rule of rulesIn(readRules(sheet))) {
      if (confinedRules.has(rule) || !(rule instanceof CSSStyleRule)) continue;
      confinedRules.add(rule);
      const { selectorText } = rule;
      for (const name of classNamesIn(selectorText)) this.classNames.add(name);
      if (!wanted(rule)) continue;
      const selectors = parseSelectors(selectorText);
      rule.selectorText = selectors.map((selector) => confined(selector, this.token)).join(', ');
      for (const selector of selectors) this.#pageRootRules.consider(rule, selector);
    }
  }

  /** A browser fetches an `@import` without CORS. A `<link>` has no way to name a layer, so such an import stays. */
  #replaceIfUnreadable(rule: CSSImportRule, node: Element): void {
    const { styleSheet } = rule;
    if (!styleSheet || readRules(styleSheet) || rule.layerName !== null) return;
    this.#replaceWithCopy(styleSheet, node, () => (rule.media.mediaText = 'not all'));
  }

  /** If its server allows no copy, the sheet stays as it is: it pauses with the app, but reaches the whole page. */
  #replaceWithCopy({ href, media }: CSSStyleSheet, node: Element, retire: () => void): void {
    if (!href || media.mediaText === 'not all') return;
    const download = loadSheet({ url: href }, (link) => node.before(link), media.mediaText)
      .then((link) => {
        retire();
        this.add(link);
      })
      .catch(() => {})
      .finally(() => this.#downloads.delete(download));
    this.#downloads.add(download);
  }
}
