import type { AppModules } from '../../../modules/app/contract.ts';
import type { BrowserHistory } from '../../../modules/navigation/browser-history.ts';
import { PLACE } from '../../../modules/navigation/place.ts';
import { routeOf } from '../routes.ts';
import { completeLinks } from '../../runtime/page/link-context.ts';
import { routeOverlayLinks } from '../../runtime/page/overlay-links.ts';
import { type AppKeyAt, PageApps } from '../../runtime/page/page-apps.ts';
import { handleGlobals } from '../../runtime/page/page-globals.ts';
import { Routers } from '../../runtime/page/routers.ts';
import { manageScroll } from './scroll.ts';
import { remindRouters } from './unrendered-routers.ts';

export interface PageOptions {
  /** The key of the app that a path within the portal's basename shows. Default: `/apps/<appKey>/…`. */
  appKeyAt?: AppKeyAt;
}

export function watchApps(modules: AppModules, { appKeyAt }: PageOptions = {}): PageApps {
  return new PageApps(modules, appKeyAt ?? ((pathname) => routeOf(pathname).appKey));
}

/**
 * Shares the page's history and scroll position out among the apps, until `apps.subscription` ends.
 * `clearance` gives the height of what covers the top of the viewport.
 */
export function sharePage(modules: AppModules, apps: PageApps, clearance: () => number = () => 0): void {
  const { navigation } = modules;
  const history = PLACE.get(navigation)?.history;
  // A portal that was configured to route in memory has no page to share.
  if (history?.kind !== 'browser') return;
  const life = new AbortController();
  apps.subscription.add(() => life.abort());
  const routers = new Routers(navigation, history as BrowserHistory, apps, life.signal);
  routeOverlayLinks(navigation, apps, life.signal);
  completeLinks(navigation, apps, life.signal);
  apps.subscription.add(remindRouters(modules, apps));
  apps.subscription.add(manageScroll(navigation, apps, clearance));
  apps.subscription.add(handleGlobals(routers));
}

/**
 * Gives a shell of your own what `<portico-portal>` does for the page: apps' own routers work unmodified, links
 * to fragments scroll, and Back and a reload restore the position. It wraps `history.pushState` and other
 * globals, so use it only on a page that is the portal's. Call it before any app mounts.
 *
 * @returns A function that ends it.
 * @example
 * root.addEventListener('portico-ready', ({ detail: modules }) => {
 *   bindContextToLocation(modules);
 *   bindPage(modules, { appKeyAt: (pathname) => pathname.split('/')[1] || undefined });
 * });
 */
export function bindPage(modules: AppModules, options?: PageOptions): () => void {
  const apps = watchApps(modules, options);
  sharePage(modules, apps);
  return () => apps.subscription.unsubscribe();
}
