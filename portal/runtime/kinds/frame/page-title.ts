import type { AppEnv, AppModules } from '../../../../modules/app/contract.ts';
import { PLACE } from '../../../../modules/navigation/place.ts';
import { within } from '../../../../modules/navigation/urls.ts';
import { portalOwnsPage } from '../../dom/dom.ts';

const MOST_CHARACTERS = 300;

/**
 * Gives a function that takes a framed page's title. It is the tab's while the app has the portal's address, and
 * never that of a host page. The shell takes it for the app's, as it does any app's `document.title`.
 */
export function shareTitle({ app, navigation }: AppModules, { hidden$ }: AppEnv): (title: string) => void {
  const place = PLACE.get(navigation);
  if (app.depth !== 1 || place?.history.kind !== 'browser' || !portalOwnsPage()) return () => {};
  let due: string | undefined;
  const show = (): void => {
    if (due === undefined || navigation.suspended || !within(place.prefix, place.history.current.url)) return;
    document.title = due;
    due = undefined;
  };
  hidden$.subscribe(show);
  return (title) => {
    due = title.slice(0, MOST_CHARACTERS);
    show();
  };
}
