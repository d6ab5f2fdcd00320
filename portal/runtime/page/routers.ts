import { Subscription } from 'rxjs';
import type { BrowserHistory } from '../../../modules/navigation/browser-history.ts';
import type { INavigationProvider, NavigationAction } from '../../../modules/navigation/types.ts';
import { withCarried } from '../../../modules/navigation/urls.ts';
import { withParameter } from '../../../modules/support/with-parameter.ts';
import { inMicrotask } from '../../../modules/support/async.ts';
import { PARAMETER, parameterIn } from './context-parameter.ts';
import { AppRouter } from './app-router.ts';
import type { Owner, PageApps } from './page-apps.ts';
import {
  type HistoryMethod,
  type HistoryWrite,
  type ListenerArguments,
  ROUTER_EVENTS,
} from './page-globals.ts';

// Page-wide, as the apps' modules are: an entry is not evaluated again when the portal starts afresh.
const routers = new Map<Owner, AppRouter>();

function copyOf(event: Event): Event {
  const { type, state, oldURL, newURL } = event as PopStateEvent & HashChangeEvent;
  return type === 'popstate'
    ? new PopStateEvent(type, { state })
    : new HashChangeEvent(type, { oldURL, newURL });
}

/**
 * Lets each app's own router work as if it were alone on the page. It hears of every change of the URL while the
 * URL is its app's, and of none otherwise. It can change the URL only then, and never loses the context.
 */
export class Routers {
  readonly subscription = new Subscription();
  readonly #apps: PageApps;
  readonly #history: BrowserHistory;
  #action: NavigationAction = 'POP';

  constructor(navigation: INavigationProvider, history: BrowserHistory, apps: PageApps) {
    this.#apps = apps;
    this.#history = history;
    this.subscription.add(
      navigation.state$.subscribe(({ action }) => {
        this.#action = action;
        // Not at once, since the change may come in the middle of the router's own write.
        inMicrotask(() => this.subscription.closed || routers.get(apps.shown)?.catchUp(this.#action));
      }),
    );
    // Apps also fire these events themselves, to wake their router after a write of their own.
    const passOn = (event: Event): void => {
      if (!event.isTrusted) routers.get(apps.shown)?.dispatch(copyOf(event));
    };
    for (const type of ROUTER_EVENTS) {
      addEventListener(type, passOn);
      this.subscription.add(() => removeEventListener(type, passOn));
    }
  }

  /** Whose code is using a global. An app that navigates through its modules has the portal write for it. */
  get caller(): Owner {
    return this.#history.writing ? null : this.#apps.caller;
  }

  addListener(...[type, listener, options]: ListenerArguments): boolean {
    const { caller } = this.#apps;
    if (caller === null) return false;
    const router = routers.get(caller) ?? new AppRouter();
    routers.set(caller, router);
    router.add(type, listener, options, this.#apps.mountOf(caller));
    return true;
  }

  removeListener(...[type, listener, options]: ListenerArguments): void {
    for (const router of routers.values()) router.remove(type, listener, options);
  }

  write(method: HistoryMethod, state: unknown, url: URL, write: HistoryWrite): void {
    const { shown } = this.#apps;
    if (this.#history.writing) {
      // A router numbers its entries in their state. It copes with an entry that has none, but not with a copy.
      const copied = state === history.state && routers.get(shown)?.listens;
      return write(copied ? null : state, '', url);
    }
    const writer = this.#writerOf(state, url);
    const router = routers.get(writer);
    if (writer !== null && writer !== shown) return router?.noteWrite(url);
    // While a guard asks about Back, the browser stands on an entry that is not the app's.
    if (writer !== null && this.#history.displaced) return;
    const destination = this.#withContext(url);
    // single-spa's `navigateToUrl` writes no state, and counts on its host to tell the router of a new URL.
    const believed =
      state === null && 'singleSpaNavigate' in window ? this.#history.current.url : destination;
    write(state, '', destination);
    router?.noteWrite(believed);
    this.#history.notice(method === 'pushState' ? 'PUSH' : 'REPLACE');
  }

  #writerOf(state: unknown, url: URL): Owner {
    const caller = this.#apps.identifyCaller();
    if (caller !== undefined) return caller;
    // A shared router that writes one of another app's routes, with no click behind it, is working for that app.
    const target = this.#apps.appAt(url);
    const unprompted = state != null && !(window.event instanceof UIEvent);
    return unprompted && routers.get(target)?.listens ? target : this.#apps.shown;
  }

  #withContext(url: URL): URL {
    const { current, carried } = this.#history;
    // A hash router has no say in the query. It repeats the one that the page had when the router was made.
    const isHashRoute = url.pathname === current.url.pathname && /^#!?\//.test(url.hash);
    if (!isHashRoute) return withCarried(url, carried);
    return Object.assign(new URL(url), {
      search: withParameter(url.search, PARAMETER, parameterIn(current.url.search)),
    });
  }
}
