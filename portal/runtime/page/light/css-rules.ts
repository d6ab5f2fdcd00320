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

/** Every rule, through groups such as `@media` and through `@import`. Nested style rules go with their parent. */
export function* rulesIn(list: CSSRuleList | undefined): Generator<CSSRule> {
  for (const rule of list ?? []) {
    yield rule;
    if (rule instanceof CSSImportRule)
      yield* rulesIn(rule.styleSheet ? readRules(rule.styleSheet) : undefined);
    else if (rule instanceof CSSGroupingRule && !(rule instanceof CSSStyleRule))
      yield* rulesIn(rule.cssRules);
  }
}

/** Puts `css` under the conditions and in the layers that `rule` is in. */
export function inContextOf({ parentRule: parent }: CSSRule, css: string): string {
  if (!parent) return css;
  if (parent instanceof CSSMediaRule) return inContextOf(parent, `@media ${parent.conditionText} {${css}}`);
  if (parent instanceof CSSSupportsRule)
    return inContextOf(parent, `@supports ${parent.conditionText} {${css}}`);
  if (parent instanceof CSSLayerBlockRule) return inContextOf(parent, `@layer ${parent.name} {${css}}`);
  return inContextOf(parent, css);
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

/** Passes the text of each block of declarations in a rule through `rewrite`. */
export function rewriteDeclarations(rule: CSSRule, rewrite: (declarations: string) => string): void {
  const { style, cssRules } = rule as Partial<CSSStyleRule>;
  if (style) {
    const before = style.cssText;
    const after = rewrite(before);
    if (after !== before && !LOST_VALUE.test(before)) style.cssText = after;
  }
  for (const nested of cssRules ?? []) rewriteDeclarations(nested, rewrite);
}
