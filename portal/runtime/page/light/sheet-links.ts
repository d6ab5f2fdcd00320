import { freshAddress, inTime, type Overdue } from '../../../../modules/support/attempts.ts';
import { build } from '../../dom/dom.ts';
import type { SheetAddress } from '../../load/app-style-sources.ts';
import { sheetFailure } from '../../load/sheet-failure.ts';
import { readRules } from './css-rules.ts';

const MEDIA_ATTRIBUTE = 'data-portico-media';

const overdueByUrl = new Map<string, Overdue<HTMLLinkElement>>();

/**
 * Downloads a stylesheet with CORS, so that its rules can be changed. It has no effect until `setActive`.
 *
 * A `<link>` and not an adopted sheet, since those always come last. On its own page an app's CSS comes before
 * that of CSS-in-JS libraries, which decides both ties and the order of layers.
 */
export function loadSheet(
  { url, integrity = '', credentials }: SheetAddress,
  insert: (link: HTMLLinkElement) => void,
  media = '',
): Promise<HTMLLinkElement> {
  const overdue = overdueByUrl.get(url) ?? new Set();
  overdueByUrl.set(url, overdue);
  const link = build('link', {
    rel: 'stylesheet',
    href: overdue.size > 0 ? freshAddress(url) : url,
    integrity,
    crossorigin: credentials === 'include' ? 'use-credentials' : 'anonymous',
    // A host page's legacy encoding would apply otherwise, and garble the characters of an icon font.
    charset: 'utf-8',
    fetchpriority: 'high',
    media: 'not all',
    [MEDIA_ATTRIBUTE]: media,
  });
  const loading = new Promise<HTMLLinkElement>((resolve, reject) => {
    link.onload = (): void => resolve(link);
    link.onerror = (): void => {
      // A failed `@import` also ends here, and a page would go on without it.
      if (link.sheet && readRules(link.sheet)?.length) resolve(link);
      else void sheetFailure({ url, credentials }).then(reject);
    };
    insert(link);
  });
  return inTime(loading, overdue, `the stylesheet ${url}`).catch((error: unknown) => {
    // A link that arrives late is of no use, since the app's sheets go into the page together, in their order.
    link.onload = link.onerror = null;
    link.remove();
    throw error;
  });
}

export const isOwnLink = (node: Element): boolean => node.hasAttribute(MEDIA_ATTRIBUTE);

/**
 * Libraries that print copy each link's attributes to a frame, where `media="not all"` would leave the app unstyled.
 * So they are given a twin to find, which does nothing in this page since it is no HTML element.
 */
function twinOf(link: HTMLLinkElement, media: string): Element {
  const twin = Object.assign(document.createElementNS(null, 'link'), { rel: link.rel, href: link.href });
  for (const { name, value } of link.attributes) twin.setAttribute(name, name === 'media' ? media : value);
  return twin;
}

export function setActive(sheet: CSSStyleSheet, active: boolean): void {
  sheet.disabled = !active;
  const link = sheet.ownerNode as HTMLLinkElement | null;
  const media = link?.getAttribute(MEDIA_ATTRIBUTE);
  if (!link || media == null) return;
  // Not by the link's attribute: Firefox would read the file afresh, and drop the changes to its rules.
  sheet.media.mediaText = media;
  link.replaceChildren(active ? twinOf(link, media) : '');
}
