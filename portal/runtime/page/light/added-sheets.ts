// The sheets that an app's code adds. A plain one is confined, and pauses with the app. But a CSS-in-JS library keeps
// its sheet for the life of the page, and may share it between apps, so there only the global rules are confined.
import { type Use, wrap } from '../../dom/wrap.ts';
import { PATCHES } from '../patches.ts';
import type { Block } from './css-rules.ts';
import { isGlobal, type Selector, STYLES_ATTRIBUTE } from './selectors.ts';
import type { StyleScope } from './style-scope.ts';

export type StyleNode = HTMLStyleElement | HTMLLinkElement;

const STYLE_NODES = 'style, link[rel~=stylesheet i]';
const PLAIN_ATTRIBUTES = ['type', 'media', 'nonce', 'data-vite-dev-id'];
/** Nearly all of a library's rules are like this, and pass with no more work: one block, for classes alone. */
const FOR_CLASSES = /^(@[^{]*\{)*(\s*\.[^,{]*,)*\s*\.[^,{]*\{[^{]*$/;
const PAGE_ROOT = /html|body|:root/;

/** For each library's `<style>`, the scope of the app that made it. */
const makers = new WeakMap<StyleNode, StyleScope>();
const watched = new WeakSet<CSSStyleSheet>();

export const isStyleNode = (node: Node): node is StyleNode =>
  node instanceof Element && node.matches(STYLE_NODES);

export function styleNodesIn(node: Node): StyleNode[] {
  if (isStyleNode(node)) return [node];
  return node instanceof Element ? [...node.querySelectorAll<StyleNode>(STYLE_NODES)] : [];
}

/** Such a sheet has no text, since its rules are inserted, or has a mark by which its library finds it again. */
function looksLikeCssInJs(node: HTMLStyleElement): boolean {
  return (
    node.getAttributeNames().some((name) => !PLAIN_ATTRIBUTES.includes(name)) || !node.textContent.trim()
  );
}

/** A rule for `body`, `*` or the like. One that only declares custom properties harms nobody. */
function reachesPage({ style }: Block, selectors: Selector[]): boolean {
  return selectors.some(isGlobal) && Array.from(style).some((name) => !name.startsWith('--'));
}

/** Takes a sheet that is proven to be an app's. `isOwn` is false if a library that apps share has added it. */
export function takeSheet(node: StyleNode, scope: StyleScope, isOwn: boolean): void {
  const isInApp = node.closest(`[${STYLES_ATTRIBUTE}]`) && isOwn;
  if (node instanceof HTMLStyleElement && (!isOwn || looksLikeCssInJs(node)) && !isInApp)
    makers.set(node, scope);
  else if (isOwn) scope.add(node);
}

/** Follows a library's sheet, which is a new one after each change of its text. `callersScope` is for later rules. */
export function followSheet(node: StyleNode, callersScope: () => StyleScope | undefined): void {
  const { sheet } = node;
  if (!sheet || !makers.has(node) || watched.has(sheet)) return;
  watched.add(sheet);
  sheet.disabled = false;
  makers.get(node)?.confineRules(sheet.cssRules, reachesPage);
  const confine = ({ proceed }: Use): number => {
    const index = proceed() as number;
    callersScope()?.confineRules([sheet.cssRules[index] as CSSRule], reachesPage);
    return index;
  };
  wrap(
    PATCHES.rules,
    sheet,
    confine,
    ([css]) => !FOR_CLASSES.test(css as string) || PAGE_ROOT.test(css as string),
  );
}
