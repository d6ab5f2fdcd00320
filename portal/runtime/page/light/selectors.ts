/** Lists, on an app's root and on each of its overlays, the tokens of the styles that reach it. */
export const STYLES_ATTRIBUTE = 'data-portico-styles';

const NAMES_PAGE_ROOT = /(?<![\w.#[="'-])(html|body)(?![\w-])|:root/;
const STARTS_WITH_TAG = /^[a-z]/i;
const CLASS_NAME = /\.((?:[\w-]|[^\0-\x7f]|\\[\da-f]{1,6} ?|\\.)+)/gi;

/** One selector of a list, cut where more conditions can be added to it. */
export interface Selector {
  /** All up to the pseudo-element, such as `.menu > a:hover`. */
  readonly elements: string;
  /** Such as `::before`, or empty. */
  readonly pseudoElement: string;
  /** The last compound of `elements`, which is about the element that gets the styles: `a:hover`. */
  readonly subject: string;
}

/** The same text with all that is escaped, quoted or in brackets blanked, so that its structure can be searched. */
function outlineOf(selectors: string): string {
  const blank = (text: string): string => '_'.repeat(text.length);
  const plain = selectors.replace(/\\[\da-f]{1,6} ?|\\.|"(?:\\.|[^"\\])*"/gi, blank);
  let depth = 0;
  return plain.replace(/[^]/g, (character) => {
    if (character === '(' || character === '[') depth++;
    const shown = depth > 0 ? '_' : character;
    if (character === ')' || character === ']') depth--;
    return shown;
  });
}

/** Splits a `selectorText`. It relies on the browser's spelling: `::before`, and spaces around combinators. */
export function parseSelectors(list: string): Selector[] {
  let start = 0;
  return outlineOf(list)
    .split(', ')
    .map((outline) => {
      const text = list.slice(start, start + outline.length);
      start += outline.length + ', '.length;
      const end = outline.includes('::') ? outline.indexOf('::') : outline.length;
      const elements = text.slice(0, end);
      const subject = elements.slice(outline.slice(0, end).lastIndexOf(' ') + 1);
      return { elements, subject, pseudoElement: text.slice(end) };
    });
}

/** The class names in a `selectorText`, escaped as `CSS.escape` does. */
export function classNamesIn(list: string): string[] {
  return Array.from(list.matchAll(CLASS_NAME), ([, name]) => name as string);
}

/** Whether it is written for `<html>` or `<body>` by name. */
export function namesPageRoot({ subject }: Selector): boolean {
  return NAMES_PAGE_ROOT.test(subject);
}

/** Whether it would match `<html>` or `<body>` if they had the right class or attribute, as `.dark` does. */
export function couldMatchPageRoot({ elements, subject }: Selector): boolean {
  return elements === subject && !STARTS_WITH_TAG.test(subject) && /[.[]/.test(subject);
}

/** Whether it reaches elements that never opted in, as `*`, `button` and `body.open` do. */
export function isGlobal(selector: Selector): boolean {
  return namesPageRoot(selector) || !/[.#[]/.test(selector.elements);
}

/**
 * Keeps a selector to the apps that have `token`, short of any other app inside them. Unlike `@scope`, this
 * changes nothing in the cascade, and still lets `.dark a` depend on a class of the page's `<html>`.
 */
export function confined({ elements, pseudoElement }: Selector, token: string): string {
  if (pseudoElement.startsWith('::view-transition')) return elements + pseudoElement;
  const own = `[${STYLES_ATTRIBUTE}~=${token}]`;
  const other = `${own} [${STYLES_ATTRIBUTE}]:not(${own})`;
  const parents = elements.replace(/(?<=^| )body(?= > )/, ':is(body, :where(portico-body))');
  return `${parents}:where(${own}, ${own} *):where(:not(${other}, ${other} *))${pseudoElement}`;
}

/** Selects an app's stand-ins for `<html>` and `<body>`, whenever the selector matches the real ones. */
export function forStandIns({ elements, pseudoElement }: Selector, token: string): string {
  const root = `portico-html[${STYLES_ATTRIBUTE}~=${token}]`;
  const html = `${elements}:where(html) :where(${root})${pseudoElement}`;
  const body = `${elements}:where(body) :where(${root} > portico-body)${pseudoElement}`;
  return `${html}, ${body}`;
}
