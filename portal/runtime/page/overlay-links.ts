import { isFragmentOf, isPostponed, ordinaryLink } from '../../../modules/navigation/links.ts';
import type { INavigationProvider } from '../../../modules/navigation/types.ts';
import { sameSite } from '../../../modules/navigation/urls.ts';
import type { PageApps } from './page-apps.ts';
import { resolveOnPage } from './routers.ts';

/**
 * Routes the links to apps that no instance has taken. Component libraries put menus and dialogs at the end of
 * the body, outside the portal's element, where a link would load the page anew.
 */
export function routeOverlayLinks(
  navigation: INavigationProvider,
  apps: PageApps,
  signal: AbortSignal,
): void {
  const onClick = (event: MouseEvent): void => {
    const href = isPostponed(event) ? undefined : ordinaryLink(event)?.getAttribute('href');
    if (!href || !URL.canParse(href, location.href)) return;
    const url = resolveOnPage(href);
    if (!sameSite(url, location) || apps.appAt(url) === null) return;
    event.preventDefault();
    if (isFragmentOf(new URL(location.href), url)) location.assign(url);
    else void navigation.push(url);
  };
  addEventListener('click', onClick, { signal });
}
