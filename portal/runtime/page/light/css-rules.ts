/** The sheets of the document's `<style>` and `<link>` elements. WebKit lists adopted ones among them. */
export function sheetsOfElements(): CSSStyleSheet[] {
  return [...document.styleSheets].filter(({ ownerNode }) => ownerNode);
}

/** A sheet's own rules, or nothing if it is from another origin and was not fetched with CORS. */
export function readRules(sheet: CSSStyleSheet): CSSRuleList | undefined {
  try {
    return sheet.cssRules;
  } catch {
    return undefined;
  }
}

/** Every rule, through `@import`, groups such as `@media`, and nesting. */
export function* rulesIn(list: Iterable<CSSRule> | undefined): Generator<CSSRule> {
  for (const rule of list ?? []) {
    yield rule;
    const { styleSheet, cssRules } = rule as Partial<CSSImportRule & CSSGroupingRule>;
    yield* rulesIn(styleSheet ? readRules(styleSheet) : cssRules);
  }
}

/** A style rule, or declarations that stand by themselves in a nested group or in `@scope`. */
export type Block = CSSStyleRule | CSSNestedDeclarations;

export const isBlock = (rule: CSSRule): rule is Block =>
  rule instanceof CSSStyleRule ||
  ('CSSNestedDeclarations' in window && rule instanceof CSSNestedDeclarations);

/** The style rule or the `@scope` that a rule is nested in. */
export function nestOf({ parentRule: parent }: CSSRule): CSSStyleRule | CSSScopeRule | undefined {
  if (parent instanceof CSSStyleRule || (parent && 'start' in parent)) return parent as CSSScopeRule;
  return parent ? nestOf(parent) : undefined;
}

/** Puts `css`, which is for the page's root, under the conditions and in the layers of `rule` and of its sheet. */
export function inContextOf(rule: CSSRule, css: string): string {
  const { parentRule: parent, parentStyleSheet: sheet } = rule;
  if (parent instanceof CSSStyleRule) return inContextOf(parent, css);
  if (parent instanceof CSSMediaRule) return inContextOf(parent, `@media ${parent.conditionText} {${css}}`);
  if (parent instanceof CSSSupportsRule)
    return inContextOf(parent, `@supports ${parent.conditionText} {${css}}`);
  if (parent instanceof CSSLayerBlockRule) return inContextOf(parent, `@layer ${parent.name} {${css}}`);
  // The page's root is in no `@container` or `@scope` of an app's, and has no `@starting-style`.
  if (parent || !sheet) return '';
  const imported = sheet.ownerRule as CSSImportRule | null;
  const layered = imported?.layerName == null ? css : `@layer ${imported.layerName} {${css}}`;
  const conditional = `@media ${(imported ?? sheet).media.mediaText} {${layered}}`;
  return imported ? inContextOf(imported, conditional) : conditional;
}

/** The declarations of the chosen properties, as text. */
export function declarationsOf(style: CSSStyleDeclaration, wanted: (property: string) => boolean): string {
  return Array.from(style)
    .filter(wanted)
    .map(
      (name) => `${name}: ${style.getPropertyValue(name)}${style.getPropertyPriority(name) && '!important'};`,
    )
    .join('');
}

/** A shorthand with `var()` that a later longhand overrides in part. The browser cannot give that back as text. */
const LOST_VALUE = /(^| )[a-z][\w-]*: ;/;

/** Passes the text of each of a sheet's blocks and keyframes through `rewrite`. */
export function rewriteDeclarations(sheet: CSSStyleSheet, rewrite: (declarations: string) => string): void {
  for (const rule of rulesIn(readRules(sheet))) {
    if (!isBlock(rule) && !(rule instanceof CSSKeyframeRule)) continue;
    const before = rule.style.cssText;
    const after = rewrite(before);
    if (after !== before && !LOST_VALUE.test(before)) rule.style.cssText = after;
  }
}
