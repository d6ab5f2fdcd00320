import type { FetchedDocument } from './fetch-document.ts';
import { type Page, withFurtherPages } from './further-pages.ts';
import { type DocumentLimits, listEntries, parseDownload, readBody } from './json-document.ts';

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
  options: ListOptions = {},
): Promise<FetchedDocument> {
  let size = 0;
  const fetchPage = (address: string): Promise<Page> =>
    request(address, async (response) => {
      const baseUrl = response.url || address;
      // A path that an HTTP client joins to its base says too little for a message.
      const source = URL.canParse(address) ? address : baseUrl;
      const bytes = await readBody(response, source, options, size);
      size += bytes.length;
      const content = await parseDownload(bytes, source, options);
      listEntries(content, source, options);
      return { content, baseUrl, next: nextLink(content, response.headers) };
    });

  const first = await fetchPage(url);
  return first.next ? withFurtherPages(url, first, fetchPage, options) : first;
}
