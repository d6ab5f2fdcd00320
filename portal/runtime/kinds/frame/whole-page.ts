// What a framed page gets while it is the one that the portal's address names. On a host page it never is.
import type { AppEnv, AppModules } from '../../../../modules/app/contract.ts';
import { PLACE } from '../../../../modules/navigation/place.ts';
import { within } from '../../../../modules/navigation/urls.ts';
import type { Anchor } from '../../../frame/protocol.ts';
import { portalOwnsPage } from '../../dom/dom.ts';

const MOST_CHARACTERS = 300;

function isWholePage({ app, navigation }: AppModules): boolean {
  const place = PLACE.get(navigation);
  if (app.depth !== 1 || place?.history.kind !== 'browser' || !portalOwnsPage()) return false;
  return !navigation.suspended && !!within(place.prefix, place.history.current.url);
}

/** Gives a function that takes a framed page's title. The shell treats it as any app's `document.title`. */
export function shareTitle(modules: AppModules, { hidden$ }: AppEnv): (title: string) => void {
  let due: string | undefined;
  const show = (): void => {
    if (due === undefined || !isWholePage(modules)) return;
    document.title = due;
    due = undefined;
  };
  hidden$.subscribe(show);
  return (title) => {
    due = title.slice(0, MOST_CHARACTERS);
    show();
  };
}

/** A page of its own gets the keys with no click. So does this one, unless the user is in some control of the portal. */
export function offerFocus(modules: AppModules, iframe: HTMLElement): void {
  if (!isWholePage(modules) || !document.hasFocus()) return;
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  if (focused?.matches('body, main')) iframe.focus({ preventScroll: true });
}

/** Scrolls the portal's page to a place in a frame that is as high as its content. */
export function revealAnchor(modules: AppModules, iframe: HTMLElement, { top, isFirst }: Anchor): void {
  // For a document that Back or a reload has brought, the shell has returned to where the user was.
  const isRestored =
    isFirst && PLACE.get(modules.navigation)?.history.current.action === 'POP' && scrollY > 0;
  if (!isWholePage(modules) || isRestored) return;
  const header = parseFloat(getComputedStyle(iframe).getPropertyValue('--portico-header-height')) || 0;
  scrollBy({ top: iframe.getBoundingClientRect().top + top - header, behavior: 'instant' });
}
