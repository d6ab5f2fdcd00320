const TEXT_PROPERTIES =
  `color color-scheme font-family font-feature-settings font-size font-stretch font-style font-variation-settings
  font-weight letter-spacing tab-size text-align text-transform word-spacing -webkit-font-smoothing`.split(
    /\s+/,
  );

/** The rules that give a child of the real `<body>` what it would inherit from an app's stand-in for it. */
export function inheritanceFrom(standIn: Element, selector: string): string {
  const wanted = getComputedStyle(standIn);
  const actual = getComputedStyle(document.body);
  const differing = [...TEXT_PROPERTIES, ...[...wanted].filter((name) => name.startsWith('--'))]
    .filter((name) => wanted.getPropertyValue(name) !== actual.getPropertyValue(name))
    .map((name) => `${name}: ${wanted.getPropertyValue(name)};`);
  // The computed height is in pixels, but is nearly always written as a ratio, which larger text inherits.
  const ratio = parseFloat(wanted.lineHeight) / parseFloat(wanted.fontSize);
  const css = `@layer portico { :where(${selector}) {${differing.join('')} line-height: ${ratio || 'normal'}} }`;
  // Many resets pair this with `* { box-sizing: inherit }`, which only a rule outside the layers can outrank.
  const { boxSizing } = getComputedStyle(standIn.parentElement as Element);
  return boxSizing === 'border-box' ? `${css} :where(${selector}) { box-sizing: border-box }` : css;
}
