import { HttpResponseError } from '../errors.ts';
import { answered, networkFailure } from '../failures.ts';
import type { BlobResult } from '../types.ts';

const PARAMETER = /(?:^|;)\s*([^\s;=]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))/g;

/** Reads `charset'language'percent-encoded` (RFC 8187). Gives nothing if that is malformed. */
function decodeExtended(value = ''): string | undefined {
  const [, latin1, encoded] = /^(?:utf-8|(iso-8859-1))'[^']*'(.+)/i.exec(value) ?? [];
  try {
    // `unescape` reads each escape as one Latin-1 character.
    return encoded && (latin1 ? unescape : decodeURIComponent)(encoded);
  } catch {
    return undefined;
  }
}

/** The name in a Content-Disposition header, without folders, which RFC 6266 says not to trust. */
function filenameOf(disposition: string): string | undefined {
  const values = new Map<string | undefined, string | undefined>();
  for (const [, name, quoted, token] of disposition.matchAll(PARAMETER)) {
    values.set(name?.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? token?.trim());
  }
  const path = decodeExtended(values.get('filename*')) ?? values.get('filename');
  return path?.split(/[/\\]/).pop() || undefined;
}

/** The body as a blob, with the file name that the server suggests. Throws for a bad status. */
export async function blobSelector(response: Response): Promise<BlobResult> {
  if (!response.ok) throw new HttpResponseError(`${answered(response)}, not with a file.`, response);
  return {
    filename: filenameOf(response.headers.get('content-disposition') ?? ''),
    blob: await response.blob().catch(networkFailure(response.url)),
  };
}
