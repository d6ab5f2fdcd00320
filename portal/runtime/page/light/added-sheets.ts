// The sheets that an app's code adds. A plain one is confined, and pauses with the app. But a CSS-in-JS library keeps
// its sheet for the life of the page, and may share it between apps, so there only the global rules are confined.
import { callersIn, presentTrace, type Use, wrap } from '../../dom/wrap.ts';
import { PATCHES } from '../patches.ts';
import { apps, authorOf, claimAround } from './authors.ts';
import type { Block } from './css-rules.ts';
import { isGlobal, type Selector } from './selectors.ts';
import { isOwnLink } from './sheet-links.ts';
import type { StyleScope } from './style-scope.ts';

export type StyleNode = HTMLStyleElement | HTMLLinkElement;

const STYLE_NODES = 'style, link[rel~=stylesheet]';
const PLAIN_ATTRIBUTES = ['type', 'media', 'nonce', 'data-vite-dev-id'];
/** Nearly all of a library's rules are like this, and pass with no more work: one block, for classes alone. */
const FOR_CLASSES = /^(@[^{]*\{)*(\s*\.[^,{]*,)*\s*\.[^,{]*\{[^{]*$/;

/** For each library's `<style>`, the scope of the app that made it. */
const makers = new WeakMap<StyleNode, StyleScope>();
const followed = new WeakSet<CSSStyleSheet>();

export const isStyleNode = (node: unknown): node is StyleNode =>
  node instanceof HTMLStyleElement || (node instanceof HTMLLinkElement && node.matches(STYLE_NODES));

export function styleNodesIn(node: Node): StyleNode[] {
  if (isStyleNode(node)) return [node];
  return (node as Element).firstElementChild
    ? [...(node as Element).querySelectorAll<StyleNode>(STYLE_NODES)]
    : [];
}

/** Such a sheet has no text, since its rules are inserted, or has a mark by which its library finds it again. */
function looksLikeCssInJs(node: HTMLStyleElement): boolean {
  return (
    node.getAttributeNames().some((name) => !PLAIN_ATTRIBUTES.includes(name)) || !node.textContent.trim()
  );
}

/** A rule for `body`, `*` or the like. One that only declares custom properties harms nobody. */
function reachesPage({ style }: Block, selectors: Selector[]): boolean {
  return (
    selectors.some(isGlobal) &&
    (style.length === 0 || Array.from(style).some((name) => !name.startsWith('--')))
  );
}

/** Follows a library's sheet, which is a new one after each change of its text. */
function follow({ sheet }: StyleNode, maker: StyleScope | undefined): void {
  if (!sheet || !maker || followed.has(sheet)) return;
  followed.add(sheet);
  sheet.disabled = false;
  const mayReachPage = (css: string): boolean => !FOR_CLASSES.test(css) || /html|body|:root/.test(css);
  const present = Array.from(sheet.cssRules).filter(({ cssText }) => mayReachPage(cssText));
  maker.confineRules(present, reachesPage);
  const confine = ({ proceed }: Use): number => {
    const index = proceed() as number;
    const { app, isApps } = authorOf(callersIn(presentTrace()));
    if (isApps) app?.scope.confineRules([sheet.cssRules[index] as CSSRule], reachesPage);
    return index;
  };
  wrap(PATCHES.rules, sheet, confine, (args) => mayReachPage(String(args[0])));
}

/** Takes a sheet that is proven to be an app's. `isOwn` is false if a library that apps share has added it. */
export function takeSheet(node: StyleNode, scope: StyleScope, isOwn: boolean): void {
  if (isOwn && (node instanceof HTMLLinkElement || claimAround(node) || !looksLikeCssInJs(node)))
    scope.add(node);
  else if (node instanceof HTMLStyleElement) follow(node, makers.set(node, scope).get(node));
}

/** For a node that is new, has new text, or has loaded. */
export function judgeSheet(node: StyleNode, frames: string[]): void {
  if (isOwnLink(node)) return;
  let author = authorOf(frames, node);
  // A link's own address says whose it is, where its caller does not.
  if (!author.certain && node instanceof HTMLLinkElement) author = authorOf([node.href]);
  const keeper = [...apps].find(({ scope }) => scope.has(node));
  if (keeper) keeper.scope.add(node);
  else if (author.app && author.isApps) takeSheet(node, author.app.scope, author.certain);
  else follow(node, makers.get(node));
}
