import type { AppManifest } from '../../../../modules/app/manifest.ts';
import { build } from '../../dom/dom.ts';
import type { EntryModule } from '../../load/loader.ts';
import { importedStylesOf, listedStylesOf, type StyleSource } from '../../load/app-style-sources.ts';
import type { EntryAssets } from './entry-assets.ts';
import { loadSheet } from './sheet-links.ts';
import { StyleScope } from './style-scope.ts';

/** One entry may be listed with different `build.styles`, so each such list has a scope of its own. */
const scopesOfLists = new Map<string, StyleScope>();
const nodesOfScopes = new WeakMap<StyleScope, Promise<Element>[]>();

function scopeOfList(urls: string[], version: string): StyleScope {
  const key = JSON.stringify([version, urls]);
  const scope = scopesOfLists.get(key) ?? new StyleScope();
  scopesOfLists.set(key, scope);
  return scope;
}

async function createNode(source: StyleSource, scope: StyleScope, next?: Element): Promise<Element> {
  const insert = (node: Element): void =>
    next?.isConnected ? next.before(node) : document.head.append(node);
  if ('url' in source) {
    const link = await loadSheet(source, insert);
    scope.add(link);
    return link;
  }
  const style = build('style', {}, source.css);
  insert(style);
  // A Content Security Policy that refuses the element lets a constructed sheet through.
  const sheet = style.sheet ? undefined : new CSSStyleSheet();
  if (sheet) document.adoptedStyleSheets.push(sheet);
  const write = (css: string): void => {
    if (sheet) sheet.replaceSync(css);
    else style.textContent = css;
    scope.add(sheet ?? style);
  };
  write(source.css);
  source.onChange?.(write);
  return style;
}

/** Puts the sheets in the page, in their order. If one fails none stays, so that a retry keeps the order too. */
async function loadOnce(sources: StyleSource[], scope: StyleScope, next?: Element): Promise<void> {
  const nodes = nodesOfScopes.get(scope) ?? sources.map((source) => createNode(source, scope, next));
  nodesOfScopes.set(scope, nodes);
  let areInPage = false;
  try {
    areInPage = (await Promise.all(nodes)).every((node) => node.isConnected);
  } finally {
    if (!areInPage && nodesOfScopes.get(scope) === nodes) nodesOfScopes.delete(scope);
    if (!areInPage) for (const node of nodes) node.then((loaded) => loaded.remove()).catch(() => {});
  }
  // They are gone if the page has rewritten its `head`, as some routers of whole pages do.
  return areInPage ? scope.settled() : loadOnce(sources, scope, next);
}

/** Loads an app's stylesheets, paused. The first scope is the entry's, which takes what the app adds later. */
export async function loadAppStyles(
  entry: EntryModule,
  manifest: AppManifest,
  assets: EntryAssets,
): Promise<StyleScope[]> {
  const { styles = [], version } = manifest.build;
  const listed = styles.length > 0 ? scopeOfList(styles, version) : undefined;
  await Promise.all([
    listed && loadOnce(listedStylesOf(manifest), listed, assets.firstSheet),
    loadOnce(importedStylesOf(entry, manifest), assets.scope, assets.firstSheet),
  ]);
  return listed ? [assets.scope, listed] : [assets.scope];
}
