import type { FetchedDocument } from './fetch-document.ts';
import { DocumentError, type DocumentLimits, listEntries, parseDownload, readBody } from './json-document.ts';

const MAX_PAGES = 1000;

/** Where a list is: a feed, the services or the context items. */
export interface ListAddress {
  url: string;
  /** The scopes of the token that it needs. */
  scopes?: readonly string[];
  /** `include` sends cookies to another origin. */
  credentials?: RequestCredentials;
}

export interface ListOptions extends DocumentLimits {
  /** Asks for no further page once this many entries have come. For a search, whose first results serve. */
  enough?: number;
}

/** Sends the request for one page. It is handed the reading of the body, so that its time limit covers that too. */
export type PageRequest = <T>(url: string, read: (response: Response) => Promise<T>) => Promise<T>;

/** The next page as OData or Azure names it in the body, or else as a `Link` header does (RFC 8288). */
function nextLink(content: unknown, headers: Headers): string | undefined {
  const body = content as Record<string, unknown>;
  const link = body['@odata.nextLink'] ?? body['odata.nextLink'] ?? body.nextLink;
  if (link && typeof link === 'string') return link;
  const links = (headers.get('link') ?? '').matchAll(
    /<([^>]*)>[^<]*?;\s*rel\s*=\s*(?:"([^"]*)"|([^\s,;]*))/gi,
  );
  return [...links].find(([, , quoted, bare]) => /(^|\s)next(\s|$)/i.test(quoted ?? bare ?? ''))?.[1];
}

/**
 * Downloads a list with all its pages. The limits count for the pages together, and every page must be on the
 * origin of the first, since its request carries the same token and cookies.
 *
 * `content` is the list, bare or in `value` as the first page had it, and `baseUrl` is the first page's.
 * What `request` throws passes through as it is.
 */
export async function fetchList(
  url: string,
  request: PageRequest,
  { enough = Infinity, ...limits }: ListOptions = {},
): Promise<FetchedDocument> {
  let size = 0;
  const fetchPage = (address: string): Promise<FetchedDocument & { next?: string }> =>
    request(address, async (response) => {
      const baseUrl = response.url || address;
      // A path that an HTTP client joins to its base says too little for a message.
      const source = URL.canParse(address) ? address : baseUrl;
      const bytes = await readBody(response, source, limits, size);
      size += bytes.length;
      const content = await parseDownload(bytes, source, limits);
      listEntries(content, source, limits);
      return { content, baseUrl, next: nextLink(content, response.headers) };
    });

  const first = await fetchPage(url);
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
