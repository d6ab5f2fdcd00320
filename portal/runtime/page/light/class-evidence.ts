import { readRules, rulesIn } from './css-rules.ts';
import { classNamesIn } from './selectors.ts';

const MOST_ELEMENTS = 50;

const classNamesOfSheets = new WeakMap<CSSStyleSheet, { count: number; names: Set<string> }>();

function classNamesOf(sheet: CSSStyleSheet): Set<string> {
  const rules = readRules(sheet);
  const count = rules?.length ?? 0;
  const known = classNamesOfSheets.get(sheet);
  if (known?.count === count) return known.names;
  const styleRules = [...rulesIn(rules)].filter((rule) => rule instanceof CSSStyleRule);
  const names = new Set(styleRules.flatMap(({ selectorText }) => classNamesIn(selectorText)));
  classNamesOfSheets.set(sheet, { count, names });
  return names;
}

/**
 * Guesses who made an element, by counting how many of its classes each app's sheets style, and how many the page's
 * do. The highest count wins. A tie between apps goes to the first, and a tie with the page gives no answer.
 */
export function ownerByClasses<TApp extends { stylesClass(name: string): boolean }>(
  element: Element,
  apps: TApp[],
  pageSheets: CSSStyleSheet[],
): TApp | 'page' | undefined {
  const elements = [element, ...element.querySelectorAll('[class]')].slice(0, MOST_ELEMENTS);
  const used = [
    ...new Set(elements.flatMap(({ classList }) => Array.from(classList, (name) => CSS.escape(name)))),
  ];
  const scores = apps.map((app) => used.filter((name) => app.stylesClass(name)).length);
  const best = Math.max(0, ...scores);
  const pageScore = used.filter((name) => pageSheets.some((sheet) => classNamesOf(sheet).has(name))).length;
  if (best === pageScore) return undefined;
  return best > pageScore ? apps[scores.indexOf(best)] : 'page';
}
