import type { Subscription } from 'rxjs';
import type { AppInstance } from '../../../modules/app/instances.ts';
import { pageEntries } from '../../../modules/navigation/browser-history.ts';
import { fragmentId } from '../../../modules/navigation/links.ts';
import type { INavigationProvider, NavigationState, Path } from '../../../modules/navigation/types.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import { withParameter } from '../../../modules/support/with-parameter.ts';
import { PARAMETER } from '../../runtime/page/context-parameter.ts';
import type { Owner, PageApps } from '../../runtime/page/page-apps.ts';
import type { ScrollGoal, ScrollPursuit } from './scroll-goal.ts';

const loadPursuit = lazyPart('its support for scrolling', () => import('./scroll-goal.ts'));

const STORAGE_KEY = 'portico.scroll';
/** Browsers keep at most this many entries for a tab. */
const MOST_ENTRIES = 100;

function readPlaces(): Map<string, ScrollGoal> {
  try {
    const places = new Map<string, ScrollGoal>(JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '[]'));
    return new Map([...places].filter(([, goal]) => goal instanceof Object));
  } catch {
    return new Map();
  }
}

/** A hash router's route, such as `#/two`, names no element. */
function anchorOf(hash: string): ScrollGoal | undefined {
  return /^#(?!!?\/)./.test(hash) ? { id: fragmentId(hash) } : undefined;
}

/** Equal for two addresses at which an app shows the same page. */
function pageOf({ pathname, search, hash }: Path): string {
  return pathname.replace(/\/$/, '') + withParameter(search, PARAMETER, null) + (anchorOf(hash) ? '' : hash);
}

/**
 * Scrolls as a browser does between pages: to the top, to a fragment, or back to where the user was. The browser
 * tries only once, before an app has rendered, and finds no fragment in a shadow root.
 */
class PageScroll {
  /** For each history entry, by its key, where the page was left. */
  readonly #places = readPlaces();
  /** Where the user left each app. Only one that is kept alive comes back with the same mount. */
  readonly #ofMounts = new WeakMap<AppInstance, { page: string; place: ScrollGoal }>();
  readonly #apps: PageApps;
  readonly #clearance: () => number;
  #entry?: { key?: string; path: Path; app: Owner };
  /** That of the kept app which has just been opened again. */
  #kept?: { page: string; place: ScrollGoal };
  #pursuit?: Pick<ScrollPursuit, 'goal' | 'active' | 'stop'>;

  constructor(apps: PageApps, clearance: () => number) {
    this.#apps = apps;
    this.#clearance = clearance;
  }

  arrive({ action, location: path }: NavigationState): void {
    const before = this.#entry?.path;
    // Without the Navigation API entries have no keys, and the browser's own restoration has to do.
    const key = pageEntries()?.currentEntry?.key;
    if (key) history.scrollRestoration = 'manual';
    // Whoever starts listening gets the last action, and a redirect at the start may have made that a replace.
    const returning = action === 'POP' || !before;
    const app = this.#apps.shown;
    if (returning || action === 'PUSH') this.#leave();
    const reopened = action === 'PUSH' && app !== this.#entry?.app && this.#apps.mountOf(app);
    if (reopened) this.#kept = this.#ofMounts.get(reopened);
    this.#entry = { key, path, app };

    const samePage = path.pathname === before?.pathname;
    if (returning) {
      const place = key ? this.#places.get(key) : undefined;
      this.#pursue(place ?? anchorOf(path.hash));
    } else if (action === 'PUSH' && !(samePage && path.hash === before.hash)) {
      if (!samePage) this.#pursue({ left: 0, top: 0 });
      this.#pursue(anchorOf(path.hash));
    }
    // An app that redirects from its start page gets there with a later replace.
    if (this.#kept?.page === pageOf(path)) {
      if (!anchorOf(path.hash)) this.#pursue(this.#kept.place);
      this.#kept = undefined;
    }
  }

  readonly store = (): void => {
    this.#remember();
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify([...this.#places].slice(-MOST_ENTRIES)));
    } catch {
      // With no storage, a reload starts at the top.
    }
  };

  stop(): void {
    this.#pursuit?.stop();
    history.scrollRestoration = 'auto';
  }

  #leave(): void {
    this.#remember();
    this.#pursuit?.stop();
    this.#kept = undefined;
    // Back should not have to wait for this.
    if (scrollY > 0) loadPursuit().catch(() => {});
  }

  /** If the content has not come yet, the user's place is still the one that was being sought. */
  #remember(): void {
    if (!this.#entry) return;
    const { key, path, app } = this.#entry;
    const place = this.#pursuit?.active ? this.#pursuit.goal : { left: scrollX, top: scrollY };
    const mount = this.#apps.mountOf(app);
    if (mount) this.#ofMounts.set(mount, { page: pageOf(path), place });
    if (!key) return;
    this.#places.delete(key);
    this.#places.set(key, place);
  }

  #pursue(goal: ScrollGoal | undefined): void {
    this.#pursuit?.stop();
    if (!goal) return;
    if ('top' in goal) {
      scrollTo({ ...goal, behavior: 'instant' });
      // The top of the page needs no content.
      if (!goal.top && !goal.left) return;
    }
    const waiting = { goal, active: true, stop: (): void => void (waiting.active = false) };
    this.#pursuit = waiting;
    // If the download fails, the page stays where it is, as it would in any browser.
    loadPursuit().then(({ ScrollPursuit }) => {
      if (waiting.active) this.#pursuit = new ScrollPursuit(goal, this.#clearance);
    }, waiting.stop);
  }
}

export function manageScroll(
  navigation: INavigationProvider,
  apps: PageApps,
  clearance: () => number,
): Subscription {
  const scroll = new PageScroll(apps, clearance);
  const subscription = navigation.state$.subscribe((state) => scroll.arrive(state));
  // A tab in the background may be discarded with no further event.
  document.addEventListener('visibilitychange', scroll.store);
  addEventListener('pagehide', scroll.store);
  subscription.add(() => {
    document.removeEventListener('visibilitychange', scroll.store);
    removeEventListener('pagehide', scroll.store);
    scroll.stop();
  });
  return subscription;
}
