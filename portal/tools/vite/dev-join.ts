// Lets a page join the local portal, although its source names only deployed ones. A page that would not join
// those does not join this one either, so that development shows what users will get.
import MagicString from 'magic-string';
import type { IndexHtmlTransformResult } from 'vite';
import { type Tag, tagsIn } from '../releases/scan-html.ts';
import { portalFile } from './bundle.ts';

/** Where the development server has `frame.js`. */
export const FRAME_SCRIPT = '/@portico-frame.js';
export const JOIN_PACKAGE = 'portico-runtime/frame';
export const JOIN_ID = '\0portico-join';

const PORTALS = 'portico-portals';

/** Takes the place of `portico-runtime/frame`. The portals come from the page, since Vite keeps this module. */
export function joinModule(): string {
  const original = JSON.stringify(portalFile('frame/index'));
  return `
    import { join as original } from ${original};
    export * from ${original};
    export function join(options) {
      const portals = document.querySelector('meta[name=${PORTALS}]')?.content;
      return original({ ...options, allow: [options?.allow ?? [], portals ?? []].flat() });
    }`;
}

const quoted = (text: string): string => `"${text.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`;

/** A project may have a `frame.js` of its own. A copy of Portico's that lies there is of no use without `data-allow`. */
function loadsFrameScript({ name, attributes }: Tag): boolean {
  const path = attributes.get('src')?.replace(/[?#].*/s, '') ?? '';
  if (name !== 'script' || attributes.get('type') === 'module' || !/(^|\/)frame\.js$/.test(path))
    return false;
  return path === '/frame.js' || /^(https?:)?\/\//i.test(path) || attributes.has('data-allow');
}

function localTag({ attributes }: Tag, portals: string[]): string {
  const src = attributes.get('src') ?? '';
  const deployed = URL.canParse(src) ? new URL(src).origin : '';
  const allow = [deployed, attributes.get('data-allow'), ...portals].filter(Boolean).join(' ');
  const changed = new Map([...attributes, ['src', FRAME_SCRIPT], ['data-allow', allow]]);
  changed.delete('integrity');
  return `<script ${[...changed].map(([name, value]) => `${name}=${quoted(value)}`).join(' ')}>`;
}

/** A page whose script tag, or call of `join`, also accepts these portals, and downloads nothing from a deployed one. */
export function withPortals(html: string, portals: string[]): IndexHtmlTransformResult {
  const page = new MagicString(html);
  for (const tag of tagsIn(html)) {
    if (loadsFrameScript(tag)) page.update(tag.start, tag.end, localTag(tag, portals));
  }
  const attrs = { name: PORTALS, content: portals.join(' ') };
  return { html: page.toString(), tags: [{ tag: 'meta', attrs, injectTo: 'head-prepend' }] };
}
