import { transformSync } from 'esbuild';
import MagicString from 'magic-string';
import { posix } from 'node:path';
import type { Plugin } from 'vite';
import { portalFile } from './bundle.ts';
import { type Edited, edited } from './edited.ts';

/** A stylesheet with nothing interpolated in it, or else the indentation of a line. */
const SPACIOUS = /(?<=\bcss`|\breplaceSync\(`)([^`$\\]+)(?=`)|(?<=\n)[ \t]+/g;

/** Takes the layout out of the HTML and CSS in Portico's own elements, which a minifier must leave as it is. */
export function tightTemplates(): Plugin {
  const folders = ['shell/index', 'runtime/index'].map((file) => `${posix.dirname(portalFile(file))}/`);
  const tighten = (_match: string, sheet?: string): string =>
    sheet ? transformSync(sheet, { loader: 'css', minifyWhitespace: true, charset: 'utf8' }).code.trim() : '';
  return {
    name: 'portico-tight-templates',
    transform: (code, id): Edited | undefined =>
      folders.some((folder) => id.startsWith(folder)) && /\b(css|html|replaceSync\()`/.test(code)
        ? edited(new MagicString(code).replaceAll(SPACIOUS, tighten), true)
        : undefined,
  };
}
