import { extname } from 'node:path';
import { lookup } from 'mrmime';

/** mrmime lists no vendor's type, such as an icon's. And a browser would not run a `.cjs` file as the type it gives. */
const CORRECTIONS: Record<string, string> = {
  '.cjs': 'text/javascript',
  '.eot': 'application/vnd.ms-fontobject',
  '.ico': 'image/x-icon',
};

export function contentTypeOf(path: string): string {
  const extension = extname(path).toLowerCase();
  return CORRECTIONS[extension] ?? lookup(extension) ?? 'application/octet-stream';
}

export const isHtml = (path: string): boolean => /^(text\/html|application\/xhtml)/.test(contentTypeOf(path));
