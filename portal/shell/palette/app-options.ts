import { html } from 'lit';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { prefetchApp } from '../../runtime/kinds/index.ts';
import { AppIndex } from '../search/app-index.ts';
import type { Option } from '../search/option-list.ts';
import type { Session } from '../session.ts';
import { icon } from '../ui/icons.ts';
import { appTile } from '../ui/tiles.ts';

const MAX_APPS = 6;

/** With no app, the option for the home page. */
function optionFor(session: Session, onChoose: () => void, app?: AppManifest): Option {
  return {
    key: app ? `app ${app.appKey}` : 'home',
    tile: app ? appTile(app) : html`<span class="tile">${icon('apps')}</span>`,
    label: app?.displayName ?? 'Home',
    detail: app ? app.description : 'See all apps.',
    tag: app?.category,
    prepare: () => app && prefetchApp(app),
    choose: () => {
      onChoose();
      session.open(app);
    },
  };
}

/** Before anything is typed, the apps used last come first, so that Enter goes back to the previous one. */
export function appOptions(session: Session, typed: string, onChoose: () => void): Option[] {
  const { apps, preferences, route } = session;
  const { recentApps, favourites } = preferences.values;
  const text = typed.trim();
  const index = apps.indexWith(AppIndex);
  const matches = index.search(text).slice(0, MAX_APPS + 1);
  const usual = [...new Set([...apps.pick([...recentApps, ...favourites]), ...matches])];
  const listed = text ? matches : usual.filter((app) => app !== session.app);
  const options = listed.slice(0, MAX_APPS).map((app) => optionFor(session, onChoose, app));
  const offersHome = route.page !== 'home' && 'home'.startsWith(text.toLowerCase());
  return offersHome ? [...options, optionFor(session, onChoose)] : options;
}
