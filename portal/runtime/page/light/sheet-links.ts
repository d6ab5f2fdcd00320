import { build } from '../../dom/dom.ts';
import { addressOfAttempt } from '../../load/attempt-address.ts';
import { SHEET_TIMEOUT_MS, type SheetAddress, sheetFailure } from '../../load/app-style-sources.ts';
import { readRules } from './css-rules.ts';

const MEDIA_ATTRIBUTE = 'data-portico-media';

/** How often each sheet has stalled. A link to the same address would only join that download. */
const stalls = new Map<string, number>();

/**
 * Downloads a stylesheet with CORS, so that its rules can be changed. It has no effect until `reveal`.
 *
 * A `<link>` and not an adopted sheet, since those always come last. On its own page an app's CSS comes before
 * that of CSS-in-JS libraries, which decides both ties and the order of layers.
 */
export function loadSheet(
  { url, integrity = '', credentials }: SheetAddress,
  insert: (link: HTMLLinkElement) => void,
  media = '',
): Promise<HTMLLinkElement> {
  const attempt = stalls.get(url) ?? 0;
  const link = build('link', {
    rel: 'stylesheet',
    href: addressOfAttempt(url, attempt),
    integrity,
    crossorigin: credentials === 'include' ? 'use-credentials' : 'anonymous',
    // A host page's legacy encoding would apply otherwise, and garble the characters of an icon font.
    charset: 'utf-8',
    fetchpriority: 'high',
    media: 'not all',
    [MEDIA_ATTRIBUTE]: media,
  });
  let timer: ReturnType<typeof setTimeout>;
  return new Promise<HTMLLinkElement>((resolve, reject) => {
    timer = setTimeout(() => {
      stalls.set(url, attempt + 1);
      link.remove();
      reject(
        new DOMException(
          `the stylesheet ${url} did not arrive within ${SHEET_TIMEOUT_MS} ms.`,
          'TimeoutError',
        ),
      );
    }, SHEET_TIMEOUT_MS);
    link.addEventListener('load', () => resolve(link));
    link.addEventListener('error', () => {
      // A failed `@import` also ends here, and a page would go on without it.
      if (link.sheet && readRules(link.sheet)?.length) return resolve(link);
      link.remove();
      void sheetFailure({ url, credentials }).then(reject);
    });
    insert(link);
  }).finally(() => clearTimeout(timer));
}

export const isOwnLink = (node: Element): boolean => node.hasAttribute(MEDIA_ATTRIBUTE);

/** Not by the link's attribute: Firefox would read the file afresh, and drop the changes to its rules. */
export function reveal(sheet: CSSStyleSheet): void {
  const media = (sheet.ownerNode as Element | null)?.getAttribute(MEDIA_ATTRIBUTE);
  if (media != null) sheet.media.mediaText = media;
}
