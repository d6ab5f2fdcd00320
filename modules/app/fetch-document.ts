import { messageOf } from '../core/errors.ts';
import { DocumentError, type DocumentLimits, readJsonDocument } from '../core/json-document.ts';

export interface FetchedDocument {
  content: unknown;
  /** Where it came from after any redirect, which is what its relative URLs mean. */
  baseUrl: string;
}

/** Downloads a JSON file. Every failure is a `DocumentError` that names the URL. */
export async function fetchDocument(
  url: string,
  request: () => Promise<Response>,
  limits?: DocumentLimits,
): Promise<FetchedDocument> {
  try {
    const response = await request();
    return { content: await readJsonDocument(response, url, limits), baseUrl: response.url || url };
  } catch (cause) {
    if (cause instanceof DocumentError) throw cause;
    const remedy =
      cause instanceof TypeError
        ? ' Check the network, the address, and that its server allows this origin (CORS).'
        : '';
    throw new DocumentError(url, `could not be fetched (${messageOf(cause)}).${remedy}`, { cause });
  }
}
