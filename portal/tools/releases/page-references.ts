import { scanCode } from './scan-code.ts';
import { type Tag, tagsIn } from './scan-html.ts';

/** A URL in a page or a stylesheet, as it is written. */
export interface Reference {
  url: string;
  /** A `part` is loaded with the page, and a `link` on a click. The page works without an `extra`, such as its icon. */
  role: 'part' | 'link' | 'extra';
}

export interface References {
  references: Reference[];
  /** The `href` of the page's `<base>`. */
  base?: string;
}

/** In an inline module or an import map. */
const IMPORTED_PATH = /(?:\bfrom|\bimport\s*\(?|"\s*:)\s*["'](\.{0,2}\/[^"'\s]+\.m?js)["']/g;

export async function referencesInCss(css: string): Promise<Reference[]> {
  const scan = await scanCode(css, 'css');
  return 'fault' in scan ? [] : scan.imports.map(({ path }) => ({ url: path, role: 'part' }));
}

function roleOf({ name, attributes }: Tag): Reference['role'] {
  if (name === 'a' || name === 'area') return 'link';
  return name === 'link' && !/stylesheet|preload/i.test(attributes.get('rel') ?? '') ? 'extra' : 'part';
}

function urlsOf({ name, attributes, text }: Tag): string[] {
  const candidates = attributes.get('srcset')?.split(/,\s+|(?<=\s[\d.]+[wx]),/) ?? [];
  const isModule = name === 'script' && /^(module|importmap)$/i.test(attributes.get('type') ?? '');
  return [
    ...['src', 'href', 'xlink:href', 'poster'].map((attribute) => attributes.get(attribute)),
    ...candidates.map((candidate) => candidate.split(/\s/)[0]),
    ...(isModule ? [...text.matchAll(IMPORTED_PATH)].map(([, path]) => path) : []),
  ].filter((url): url is string => Boolean(url));
}

export async function referencesInHtml(html: string): Promise<References> {
  const tags = [...tagsIn(html)];
  const inTags = tags
    .filter(({ name }) => name !== 'base')
    .flatMap((tag) => urlsOf(tag).map((url) => ({ url, role: roleOf(tag) })));
  const css = tags
    .map(({ name, attributes, text }) => (name === 'style' ? text : `a{${attributes.get('style') ?? ''}}`))
    .filter((rules) => /url\(|@import/i.test(rules));
  const inCss = await Promise.all(css.map(referencesInCss));
  return {
    references: [...inTags, ...inCss.flat()],
    base: tags
      .find(({ name, attributes }) => name === 'base' && attributes.has('href'))
      ?.attributes.get('href'),
  };
}
