import { pageBasename } from '../../../modules/navigation/urls.ts';
import { loadAppNotices } from '../../runtime/outlet/lazy-app-notices.ts';
import { loadLauncher } from '../home/lazy-launcher.ts';
import { type Route, routeOf } from '../routes.ts';
import { loadSearch } from '../search/load-search.ts';

/** The route of the address, before the navigation module has started. */
export function openingRoute(): Route {
  return routeOf(location.pathname.slice(pageBasename().replace(/\/$/, '').length));
}

/** Whoever needs the part gets the failure. */
const begin = (load: () => Promise<unknown>): void => void load().catch(() => {});

/**
 * Downloads the home page, the search and the outlet's notices at the user's first press, so that they are there when wanted, also after
 * the network or this release of the portal has gone.
 */
export function prepareLaterParts(shell: HTMLElement): void {
  if (openingRoute().page === 'home') begin(loadLauncher);
  for (const type of ['pointerdown', 'keydown']) {
    shell.addEventListener(type, onPress, { once: true, passive: true });
  }
}

function onPress(): void {
  begin(loadLauncher);
  begin(loadSearch);
  begin(loadAppNotices);
}
