import { fromUtf8 } from '../bytes.ts';

const PARAMETER = /(?:^|;)\s*([^\s;=]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))/g;

/** A header's value has one character for each byte. Gives nothing if those bytes are not text in `charset`. */
function decodeBytes(bytes: string, charset: string): string | undefined {
  if (/^(iso-8859-1|latin1)$/i.test(charset)) return /[\x80-\x9f]/.test(bytes) ? undefined : bytes;
  if (!/^utf-?8$/i.test(charset) || /[\u0100-\uffff]/.test(bytes)) return undefined;
  try {
    return fromUtf8(bytes, true);
  } catch {
    return undefined;
  }
}

/** Reads `charset'language'percent-encoded` (RFC 8187). */
function decodeExtended(value: string): string | undefined {
  const [, charset = '', encoded] = /^([^']*)'[^']*'(.+)/.exec(value) ?? [];
  // `unescape` turns each escape into the one character of that byte.
  return encoded && decodeBytes(unescape(encoded), charset);
}

/** Reads what servers put in a plain `filename`: ASCII, raw UTF-8, Latin-1, or the encoded words of mail (RFC 2047). */
function decodePlain(value: string): string {
  const words =
    /=\?([\w-]+)\?(?:b\?((?:[\w+/]{4})*(?:[\w+/]{2}==|[\w+/]{3}=)?)|q\?([^?\s]*))\?=(?:\s+(?==\?))?/gi;
  return (decodeBytes(value, 'utf-8') ?? value).replace(
    words,
    (word, charset: string, base64?: string, quoted = '') => {
      const bytes = base64
        ? atob(base64.replaceAll('_', '/'))
        : unescape(quoted.replaceAll('_', ' ').replaceAll('%', '%25').replaceAll('=', '%'));
      return decodeBytes(bytes, charset) ?? word;
    },
  );
}

/** The name in a Content-Disposition header, without folders, which RFC 6266 says not to trust. */
export function fileNameOf(disposition: string): string | undefined {
  const parameters = [...disposition.matchAll(PARAMETER)];
  const find = (name: string): { value: string; quoted: boolean } => {
    const [, , quoted, token = ''] = parameters.find(([, key]) => key?.toLowerCase() === name) ?? [];
    return { value: quoted?.replace(/\\(.)/g, '$1') ?? token.trim(), quoted: quoted !== undefined };
  };
  const extended = find('filename*');
  const plain = decodePlain(find('filename').value);
  // A sloppy `filename*` gives way to `filename`, but is better than no name.
  const sloppy = extended.quoted || /[^ -~]|"|%(?![\da-f]{2})/i.test(extended.value);
  const path = (sloppy && plain) || decodeExtended(extended.value) || plain;
  return path.split(/[/\\]/).pop() || undefined;
}
