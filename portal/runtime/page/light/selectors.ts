/** Lists, on an app's root and on each of its overlays, the tokens of the styles that reach it. */
export const STYLES_ATTRIBUTE = 'data-portico-styles';

const NAMES_PAGE_ROOT = /(?<![\w.#[="'-])(html|body)(?![\w-])|:root|:scope/;
const TOKEN = /\\[\da-f]{1,6} ?|\\.|"(?:\\.|[^"\\])*"|[\w.#-]+|, |::|[^]/gi;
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

/** Splits a selector wherever the separator is not escaped, quoted or in brackets. */
function split(text: string, separator: ', ' | '::' | ' '): string[] {
  const parts = [''];
  let depth = 0;
  for (const token of text.match(TOKEN) ?? []) {
    if (token === '(' || token === '[') depth++;
    if (token === ')' || token === ']') depth--;
    if (token === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts;
}

/** Splits a `selectorText`. It relies on the browser's spelling: `::before`, and spaces around combinators. */
export function parseSelectors(list: string): Selector[] {
  return split(list, ', ').map((text) => {
    const [elements = ''] = split(text, '::');
    return {
      elements,
      subject: split(elements, ' ').pop() ?? '',
      pseudoElement: text.slice(elements.length),
    };
  });
}

/** Lets `body.open > x` find the app's element, or else its children, which are not the real body's. */
function throughStandIn({ elements }: Selector): string {
  const parts = elements.includes('body') ? split(elements, ' ') : [];
  const at = parts.findIndex((part, index) => part === '>' && parts[index - 1]?.includes('body'));
  if (at < 0) return elements;
  const body = parts.slice(0, at).join(' ');
  const standIns = `portico-body, portico-body > [data-portico-content]:not(${parts[at + 1]})`;
  return `:is(${body}, :where(${body}:where(body) :is(${standIns}))) ${parts.slice(at).join(' ')}`;
}

/**
 * Spells out each `&` of a nested rule, since it would otherwise stand for the parent as that has been confined.
 * One that matches anything stays, so that the browser does not put the parent in front again.
 */
export function unnested(list: string, parents: Selector[]): Selector[] {
  const parent = `:is(${parents.map((each) => throughStandIn(each) + each.pseudoElement).join(', ')}):where(*, &)`;
  const absolute = split(list, ', ').map((text) => (/&|:scope/.test(text) ? text : `& ${text}`));
  return parseSelectors(absolute.join(', ').replace(TOKEN, (token) => (token === '&' ? parent : token)));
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
  return elements === subject && !/^[a-z]/i.test(subject) && /[.[]/.test(subject);
}

/** Whether it reaches elements that never opted in, as `*`, `button` and `body.open` do. */
export function isGlobal(selector: Selector): boolean {
  return namesPageRoot(selector) || !/[.#[]/.test(selector.elements);
}

/**
 * Keeps a selector to the apps that have `token`, short of any other app inside them. Unlike `@scope`, this
 * changes nothing in the cascade, and still lets `.dark a` depend on a class of the page's `<html>`.
 */
export function confined(selector: Selector, token: string): string {
  const { elements, pseudoElement } = selector;
  if (pseudoElement.startsWith('::view-transition')) return elements + pseudoElement;
  const own = `[${STYLES_ATTRIBUTE}~=${token}]`;
  const other = `${own} [${STYLES_ATTRIBUTE}]:not(${own})`;
  return `${throughStandIn(selector)}:where(${own}, ${own} *):where(:not(${other}, ${other} *))${pseudoElement}`;
}

export const rootsWith = (token: string): string => `portico-html[${STYLES_ATTRIBUTE}~=${token}]`;

/** Selects an app's stand-ins for `<html>` and `<body>`, whenever the selector matches the real ones. */
export function forStandIns({ elements, pseudoElement }: Selector, token: string): string {
  const root = rootsWith(token);
  const html = `${elements}:where(html) :where(${root})${pseudoElement}`;
  const body = `${elements}:where(body) :where(${root} > portico-body)${pseudoElement}`;
  return `${html}, ${body}`;
}
