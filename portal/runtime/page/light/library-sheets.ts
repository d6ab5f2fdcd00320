// The sheets that CSS-in-JS libraries write to. A library keeps its sheet for the life of the page, and may
// find and reuse one that another app's copy made. So these are never paused, and most of their rules stay global.
import { readRules } from './css-rules.ts';
import type { StyleScope } from './style-scope.ts';

export type StyleNode = HTMLStyleElement | HTMLLinkElement;

interface Held {
  scope: StyleScope;
  /** What was last read. A library adds and replaces rules with no event, so these are compared instead. */
  count?: number;
  firstRule?: CSSRule;
}

const PLAIN_ATTRIBUTES = ['type', 'media', 'nonce', 'data-vite-dev-id'];

const held = new Map<StyleNode, Held>();

export function isStyleNode(node: Node): node is StyleNode {
  return (
    node instanceof HTMLStyleElement ||
    (node instanceof HTMLLinkElement && node.relList.contains('stylesheet'))
  );
}

/** Such a sheet has no text, since its rules are inserted, or has a mark by which its library finds it again. */
export function looksLikeCssInJs(node: StyleNode): boolean {
  if (node instanceof HTMLLinkElement) return false;
  const isMarked = node.getAttributeNames().some((name) => !PLAIN_ATTRIBUTES.includes(name));
  return isMarked || !node.textContent.trim();
}

export function holdForLibrary(node: StyleNode, scope: StyleScope): void {
  held.set(node, { scope });
  if (!node.sheet) return;
  node.sheet.disabled = false;
  scope.confineGlobalRules(node.sheet);
}

export const isHeldForLibrary = (node: Element): boolean => held.has(node as StyleNode);

/** Confines the new global rules to the app that is rendering, or else to the one that made the sheet. */
export function updateLibrarySheets(rendering: StyleScope | undefined): void {
  for (const [node, last] of held) {
    if (!node.isConnected) held.delete(node);
    const rules = node.sheet && readRules(node.sheet);
    if (!node.sheet || !rules || (rules.length === last.count && rules[0] === last.firstRule)) continue;
    last.count = rules.length;
    last.firstRule = rules[0];
    (rendering ?? last.scope).confineGlobalRules(node.sheet);
  }
}
