/** An element's start tag. */
export interface Tag {
  name: string;
  attributes: Map<string, string>;
  /** What a script or a style holds. */
  text: string;
  /** Where the start tag is in the page. */
  start: number;
  end: number;
}

const COMMENT_OR_TAG = /<!--.*?(?:-->|$)|<([a-z][^\s/<>]*)((?:=\s*"[^"]*"|=\s*'[^']*'|[^<>])*)>?/gis;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
/** What these hold is text, however much it looks like markup. */
const TEXT_ONLY = ['script', 'style', 'textarea', 'title'];

function attributesIn(source: string): Tag['attributes'] {
  const pairs = [...source.matchAll(ATTRIBUTE)].map(([, name = '', ...forms]): [string, string] => [
    name.toLowerCase(),
    forms.join('').replaceAll('&amp;', '&').trim(),
  ]);
  // Browsers take the first of two attributes with one name.
  return new Map(pairs.reverse());
}

/** Lists a page's start tags. That is enough to find its URLs, and spares every project a whole HTML parser. */
export function* tagsIn(html: string): Generator<Tag> {
  const pattern = new RegExp(COMMENT_OR_TAG);
  for (let match = pattern.exec(html); match; match = pattern.exec(html)) {
    const name = match[1]?.toLowerCase();
    if (!name) continue;
    const end = pattern.lastIndex;
    if (TEXT_ONLY.includes(name)) pattern.lastIndex += html.slice(end).search(new RegExp(`</${name}|$`, 'i'));
    const text = html.slice(end, pattern.lastIndex);
    yield { name, attributes: attributesIn(match[2] ?? ''), text, start: match.index, end };
  }
}
