// Two things that a stylesheet shares with the whole page, and that no selector can confine.
import { readRules, rewriteDeclarations, rulesIn, sheetsOfElements } from './css-rules.ts';

/** What `1rem` would be on the app's own page. */
export const REM_PROPERTY = '--portico-rem';

const REM_LENGTH = /url\(.*?\)|"(?:\\.|[^"\\])*"|(?<![\w.-])(-?\d*\.?\d+)rem\b/g;

/** Makes the lengths in `rem` follow the app's own root, for a page whose root has another font size. */
export function rebaseRem(sheet: CSSStyleSheet): void {
  const rebased = (text: string, amount?: string): string =>
    amount ? `calc(${amount} * var(${REM_PROPERTY}))` : text;
  rewriteDeclarations(sheet, (declarations) => declarations.replace(REM_LENGTH, rebased));
}

export function keyframesIn(sheets: CSSStyleSheet[]): CSSKeyframesRule[] {
  return sheets.flatMap((sheet) =>
    [...rulesIn(readRules(sheet))].filter((rule) => rule instanceof CSSKeyframesRule),
  );
}

/** `animation`, `animation-name`, or a custom property that holds a duration, as Tailwind's `--animate-*` do. */
const NAMES_ANIMATION = /(?<=^| )(?:animation(?:-name)?:[^;]*|--[\w-]+:[^;]*\dm?s\b[^;]*)/g;

/**
 * Renames each of `own` whose name another active sheet gives to a different animation. The others keep their
 * names, since scripts and inline styles may use them.
 */
export function renameClashingKeyframes(
  own: CSSKeyframesRule[],
  sheets: CSSStyleSheet[],
  suffix: string,
): void {
  if (own.length === 0) return;
  const others = sheetsOfElements().filter((sheet) => !sheet.disabled && !sheets.includes(sheet));
  const taken = keyframesIn(others);
  const isRival = (rule: CSSKeyframesRule, rival: CSSKeyframesRule): boolean =>
    rival.name === rule.name && !own.some(({ cssText }) => cssText === rival.cssText);
  const clashing = new Set(
    own.filter((rule) => taken.some((rival) => isRival(rule, rival))).map(({ name }) => name),
  );
  if (clashing.size === 0) return;

  const renamed = (word: string): string => (clashing.has(word) ? `${word}-${suffix}` : word);
  const rename = (declarations: string): string =>
    declarations.replace(NAMES_ANIMATION, (declaration) => declaration.replace(/[\w-]+/g, renamed));
  for (const rule of own) rule.name = renamed(rule.name);
  for (const sheet of sheets) rewriteDeclarations(sheet, rename);
}
