import { messageOf } from '../support/message-of.ts';
import { NETWORK_ADVICE } from '../support/network-advice.ts';
import { DocumentError, type DocumentLimits, readJsonDocument } from './json-document.ts';

export interface FetchedDocument {
  content: unknown;
  /** Where it came from after any redirect, which is what its relative URLs mean. */
  baseUrl: string;
}

/**
 * Downloads a JSON file. Every failure is a `DocumentError` that names the URL. `request` is handed the
 * reading of the body, so that its time limit covers that too.
 */
export async function fetchDocument(
  url: string,
  request: (read: (response: Response) => Promise<FetchedDocument>) => Promise<FetchedDocument>,
  limits?: DocumentLimits,
): Promise<FetchedDocument> {
  try {
    return await request(async (response) => ({
      content: await readJsonDocument(response, url, limits),
      baseUrl: response.url || url,
    }));
  } catch (cause) {
    throw asDocumentError(cause, url);
  }
}

/** Names the URL in the failure of a download. */
export function asDocumentError(cause: unknown, url: string): DocumentError {
  if (cause instanceof DocumentError) return cause;
  if (!(cause instanceof TypeError)) {
    return new DocumentError(url, `could not be fetched (${messageOf(cause)}).`, { cause });
  }
  // The HTTP client's own error would repeat the address and the advice.
  const reason = messageOf(cause.cause ?? cause);
  return new DocumentError(url, `could not be fetched (${reason}). ${NETWORK_ADVICE}`, {
    cause,
    transient: true,
  });
}
