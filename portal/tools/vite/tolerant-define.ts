import type MagicString from 'magic-string';

const DEFINE_CALL = /(?<![\w$.])(?:(?:window|globalThis|self)\.)?customElements\.define\(/g;

// While the runtime has its own `customElements.define` in place, that deals with a tag which is taken. On a host
// page it is in place only until the app has started, so a chunk that loads later must check for itself.
const GUARD = `
function __porticoDefine(tag, element, options) {
  if (Object.hasOwn(customElements, 'define') || !customElements.get(tag)) customElements.define(tag, element, options);
  else console.warn('Portico: this page already has <' + tag + '>. The first definition stays.');
}`;

/** Lets a chunk define a tag that another app's copy of the same library has taken, even if it loads late. */
export function tolerateTakenTags(chunk: MagicString): void {
  if (chunk.original.search(DEFINE_CALL) < 0) return;
  chunk.replaceAll(DEFINE_CALL, '__porticoDefine(').append(GUARD);
}
