import { DOWNLOAD_TIMEOUT_MS } from '../../../modules/support/attempts.ts';
import type { SheetAddress, StyleSource } from './app-style-sources.ts';
import { sheetFailure } from './sheet-failure.ts';
import { withInitialValues } from './registered-properties.ts';

const URL_TOKEN = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^"')\s]*))\s*\)/g;
const IMPORT_RULE = /@import\s*(?:url\("([^"]*)"\)|["']([^"']*)["'])\s*(layer(?:\(([^)]*)\))?)?([^;]*);/g;
const MOST_IMPORT_LEVELS = 8;

/** For an address, the download of its sheet. For text, which has no address, the function that announces edits. */
const sheets = new Map<unknown, Promise<CSSStyleSheet>>();

/** A constructed sheet has the page's address, and drops `@import`. So URLs are made absolute, and imports put in. */
async function readSheet({ url, integrity, credentials }: SheetAddress, level = 0): Promise<string> {
  const signal = AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS);
  const response = await fetch(url, { integrity, credentials, signal }).catch(() => undefined);
  if (!response?.ok || response.headers.get('content-type')?.includes('html'))
    throw await sheetFailure({ url, credentials });
  const absolute = (address: string): string => new URL(address, response.url).href;
  const withoutComments = (await response.text()).replace(/("[^"\n]*"|'[^'\n]*')|\/\*[^]*?\*\//g, '$1');
  let css = withoutComments.replace(URL_TOKEN, (token, double?: string, single?: string, bare?: string) => {
    const address = double ?? single ?? bare ?? '';
    return /^(#|data:|$)/.test(address) ? token : `url("${absolute(address)}")`;
  });
  for (const [rule, inUrl, inQuotes, layer, layerName = '', media] of css.matchAll(IMPORT_RULE)) {
    const address = { url: absolute(inUrl ?? inQuotes ?? ''), credentials };
    // As on a page, an import that fails costs only its own rules.
    const text = level < MOST_IMPORT_LEVELS ? await readSheet(address, level + 1).catch(() => '') : '';
    const layered = layer ? `@layer ${layerName} {${text}}` : text;
    css = css.replace(rule, () => `@media ${media?.trim() || 'all'} {${layered}}`);
  }
  return css;
}

async function construct(source: StyleSource): Promise<CSSStyleSheet> {
  const sheet = new CSSStyleSheet();
  const write = (css: string): void => sheet.replaceSync(withInitialValues(css));
  write('url' in source ? await readSheet(source) : source.css);
  if ('css' in source) source.onChange?.(write);
  return sheet;
}

/** Makes sheets that a shadow root can adopt. Each is made once for a version of an app. */
export function shadowSheetsFor(sources: StyleSource[], version: string): Promise<CSSStyleSheet[]> {
  return Promise.all(
    sources.map((source) => {
      const key = 'url' in source ? `${version} ${source.url}` : (source.onChange ?? source.css);
      const sheet = sheets.get(key) ?? construct(source);
      sheets.set(key, sheet);
      sheet.catch(() => sheets.delete(key));
      return sheet;
    }),
  );
}
