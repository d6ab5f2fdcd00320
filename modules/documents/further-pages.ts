import type { FetchedDocument } from './fetch-document.ts';
import { DocumentError, type DocumentLimits, listEntries } from './json-document.ts';

const MAX_PAGES = 1000;

export type Page = FetchedDocument & { next?: string };

/** The whole of a list whose first page names a next one. */
export async function withFurtherPages(
  url: string,
  first: Page,
  fetchPage: (address: string) => Promise<Page>,
  { enough = Infinity, ...limits }: DocumentLimits & { enough?: number },
): Promise<FetchedDocument> {
  const source = URL.canParse(url) ? url : first.baseUrl;
  const seen = new Set([source]);
  let entries = listEntries(first.content, source, limits);
  for (let page = first; page.next && entries.length < enough; ) {
    const next = URL.canParse(page.next, page.baseUrl) ? new URL(page.next, page.baseUrl) : undefined;
    if (!next || next.origin !== new URL(source).origin) {
      throw new DocumentError(source, `has its next page at ${page.next}. Keep all pages on one origin.`);
    }
    if (seen.has(next.href) || seen.size >= MAX_PAGES) {
      throw new DocumentError(source, `has no last page after ${seen.size}. Check its link to ${next.href}.`);
    }
    seen.add(next.href);
    page = await fetchPage(next.href);
    entries = listEntries(entries.concat(listEntries(page.content, next.href, limits)), source, limits);
  }
  return { content: Array.isArray(first.content) ? entries : { value: entries }, baseUrl: first.baseUrl };
}
