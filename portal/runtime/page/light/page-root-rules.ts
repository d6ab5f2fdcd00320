import { setAdopted } from '../../dom/dom.ts';
import { type Block, declarationsOf, inContextOf } from './css-rules.ts';
import { couldMatchPageRoot, forStandIns, namesPageRoot, rootsWith, type Selector } from './selectors.ts';

/** On `<html>`: the tokens of the styles of the app that a portal shows as its page. */
export const PAGE_ATTRIBUTE = 'data-portico-page';

/** The colour of the margin around the app that a portal shows as its page. It follows the app's own background. */
export const MARGIN_COLOR = '--portico-margin-color';

const OVERFLOW = /^overflow-[xy]$/;

type RuleWithSelector = [rule: Block, selector: Selector];

export const isAppProperty = (name: string): boolean =>
  name.startsWith('--') && !name.startsWith('--portico-');

/** The ways in which a selector could name an element: by its classes, and by its attributes. */
export function handlesOf(element: Element): string[] {
  const classes = Array.from(element.classList, (name) => `.${CSS.escape(name)}`);
  return [...classes, ...element.getAttributeNames().map((name) => `[${name}`)];
}

/**
 * The declarations with which a rule stops the page from scrolling behind a dialog. Such a rule depends on a
 * class, as `body.modal-open` does, or has a `<style>` to itself that comes and goes.
 */
function scrollLockIn(rule: Block, subject: string): string {
  const { style, parentStyleSheet: sheet } = rule;
  const isAlone =
    sheet?.ownerNode instanceof HTMLStyleElement &&
    [...sheet.cssRules].every((other) => other === rule || other instanceof CSSLayerStatementRule);
  if (!/[.[]/.test(subject) && !(isAlone && style.height === '')) return '';
  const locking = style.position === 'fixed' ? /^(overflow-[xy]|position|top|left|width|height)$/ : OVERFLOW;
  return declarationsOf(style, (name) => locking.test(name));
}

/** The part of a rule that only works on the page's real `<html>` or `<body>`. */
function forRealPage([rule, { elements, subject, pseudoElement }]: RuleWithSelector, token: string): string {
  if (pseudoElement) return '';
  // `rem` needs the real root's font size, and scripts read custom properties from there.
  const inherited = declarationsOf(rule.style, (name) => name === 'font-size' || isAppProperty(name));
  const ownPage = `html[${PAGE_ATTRIBUTE}~=${token}]`;
  const scrollLock = scrollLockIn(rule, subject);
  // As a window does, a contained app's root takes its background and what it cuts off from the body.
  const cutsOff = (name: string): boolean =>
    OVERFLOW.test(name) && rule.style.getPropertyValue(name) === 'hidden';
  const forWindow = declarationsOf(rule.style, (name) => name === MARGIN_COLOR || cutsOff(name));
  const parts = [
    forWindow && `${elements}:where(body) :where(${rootsWith(token)}[layout=contained]) {${forWindow}}`,
    inherited && `${elements}:where(${ownPage}, ${ownPage} > body) {${inherited}}`,
    // In a root's own font size `rem` is the browser's default, which holds only for the real root.
    rule.style.fontSize && `${elements}:where(${ownPage}) ${rootsWith(token)} { font-size: 1rem !important }`,
    scrollLock && `${elements}:where(html, body) {${scrollLock}}`,
  ];
  const css = parts.filter(Boolean).join('');
  return css && inContextOf(rule, css);
}

/** An app's rules for `<html>` and `<body>`. They go to its stand-ins for those, and in small part to the real ones. */
export class PageRootRules {
  readonly #token: string;
  readonly #realPageSheet = new CSSStyleSheet();
  #redirected: RuleWithSelector[] = [];
  /** Rules such as `.dark`. Most never apply to the page's root, so each waits until that has its handle. */
  #waiting: RuleWithSelector[] = [];
  #state = '';
  #realPageCss = '';
  #changed = false;

  constructor(token: string) {
    this.#token = token;
  }

  /** Takes note of a selector that has just been confined. */
  consider(rule: Block, selector: Selector): void {
    if (namesPageRoot(selector)) this.#redirect([rule, selector]);
    else if (couldMatchPageRoot(selector)) this.#waiting.push([rule, selector]);
    else return;
    this.#changed = true;
  }

  /** Call this after a sheet or the page's root has changed. Says whether that changed anything for the app. */
  update(handles: string[]): boolean {
    // A library deletes a rule, and replacing a sheet's text leaves the old rules with no node.
    const isInUse = ([{ parentStyleSheet: sheet }]: RuleWithSelector): boolean =>
      !!sheet && !!(sheet.ownerNode ?? sheet.ownerRule ?? document.adoptedStyleSheets.includes(sheet));
    // A link that loads without blocking starts as one for print, and changes its media later.
    const media = this.#redirected.filter(isInUse).map(([rule]) => rule.parentStyleSheet?.media.mediaText);
    const state = JSON.stringify([handles, media]);
    if (!this.#changed && state === this.#state) return false;
    this.#changed = false;
    this.#state = state;

    this.#redirected = this.#redirected.filter(isInUse);
    const candidates = this.#waiting.splice(0).filter(isInUse);
    for (const candidate of candidates) {
      const [, { subject }] = candidate;
      if (handles.some((handle) => subject.includes(handle))) this.#redirect(candidate);
      else this.#waiting.push(candidate);
    }

    const css = this.#redirected.map((found) => forRealPage(found, this.#token)).join('');
    if (css !== this.#realPageCss) this.#realPageSheet.replaceSync(css);
    this.#realPageCss = css;
    return true;
  }

  setActive(active: boolean): void {
    setAdopted(document, [this.#realPageSheet], active);
  }

  #redirect(found: RuleWithSelector): void {
    const [rule, selector] = found;
    if (rule instanceof CSSStyleRule) rule.selectorText += `, ${forStandIns(selector, this.#token)}`;
    // A shorthand with a variable in it has no parts yet. A value that is no colour leaves the margin unpainted.
    const background = rule.style.backgroundColor || rule.style.background;
    if (background) rule.style.setProperty(MARGIN_COLOR, background);
    this.#redirected.push(found);
  }
}
