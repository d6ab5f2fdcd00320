import { afterListeners, ordinaryLink } from '../../../modules/navigation/links.ts';
import type { INavigationProvider } from '../../../modules/navigation/types.ts';
import { sameSite, toPrefix, within } from '../../../modules/navigation/urls.ts';
import type { PageApps } from './page-apps.ts';
import { resolveOnPage } from './routers.ts';

function linkOf(event: Event): Element | undefined {
  const path = event.composedPath() as Partial<HTMLElement>[];
  const link = path.find((node) => node.matches?.('a[href], area[href]')) as HTMLElement | undefined;
  // An editor would save the change.
  return link?.isContentEditable || link?.matches('[download], [rel~=external i]') ? undefined : link;
}

/**
 * Gives this tab's context to a link that the user opens in another tab, copies or drags. An app's own router
 * renders links without it, and the browser reads the address straight from the element.
 *
 * So the `href` is completed as the user reaches for the link. It is put back before the app's listeners hear a
 * click, and as soon as the URL changes or the user reaches for something else.
 */
export function completeLinks(navigation: INavigationProvider, apps: PageApps, signal: AbortSignal): void {
  /** Aborting it ends what was done for the latest event. */
  let use = new AbortController();

  const putBack = (): void => {
    use.abort();
    use = new AbortController();
  };

  const isPortalPage = (url: URL): boolean =>
    sameSite(url, location) &&
    (apps.appAt(url) !== null || within(toPrefix(navigation.basename), url) === '/');

  const complete = (link: Element): void => {
    const own = link.getAttribute('href');
    if (!own || own === '#' || !URL.canParse(own, location.href)) return;
    const url = resolveOnPage(own);
    const completed = isPortalPage(url) ? navigation.createURL(url).href : undefined;
    if (!completed || completed === new URL(own, document.baseURI).href) return;
    link.setAttribute('href', completed);
    use.signal.addEventListener('abort', () => {
      // The app may have rendered another address meanwhile.
      if (link.getAttribute('href') === completed) link.setAttribute('href', own);
    });
  };

  // A drag and a long press take the address before any event of their own, so a press has to count too.
  const onReach = (event: Event): void => {
    putBack();
    const link = linkOf(event);
    if (link) complete(link);
  };

  const onClick = (event: MouseEvent): void => {
    putBack();
    const link = linkOf(event);
    const ofClick = use.signal;
    if (link && !ordinaryLink(event)) afterListeners(event, () => ofClick.aborted || complete(link));
  };

  const options = { capture: true, signal };
  addEventListener('pointerdown', onReach, options);
  addEventListener('contextmenu', onReach, options);
  addEventListener('click', onClick, options);
  signal.addEventListener('abort', putBack);
  apps.subscription.add(navigation.state$.subscribe(putBack));
}
