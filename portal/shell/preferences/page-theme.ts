import { type Theme, themeOf } from './format.ts';
import { readStorage, writeStorage } from './storage.ts';

const LAST_THEME_KEY = 'portico.theme';

/** Paper is white, and browsers leave backgrounds out, so the dark theme's text would hardly show. */
const ON_PAPER = '@media print { :root { color-scheme: light !important } }';

const sheet = new CSSStyleSheet();

/**
 * On the document, so that scroll bars and whatever apps add to the body follow too. Not as an inline style, which
 * an app may overwrite. The selector is doubled to outrank the page's own rule.
 */
function paint(theme: Theme): void {
  sheet.replaceSync(theme === 'system' ? ON_PAPER : `:root:root { color-scheme: ${theme} } ${ON_PAPER}`);
  if (!document.adoptedStyleSheets.includes(sheet)) document.adoptedStyleSheets.push(sheet);
}

/** Until sign-in tells whose preferences count, the theme last shown avoids a flash of the other one. */
export function showLastTheme(): void {
  paint(themeOf(readStorage(LAST_THEME_KEY)));
}

export function showTheme(theme: Theme): void {
  paint(theme);
  writeStorage(LAST_THEME_KEY, theme);
}
