/** Decodes bytes that are held as one character each, as in a header's value and the result of `atob`. */
export function fromUtf8(bytes: string, fatal?: boolean): string {
  return new TextDecoder('utf-8', { fatal }).decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}
