import { type BrowserHistory, pageEntries } from '../../../modules/navigation/browser-history.ts';
import type { INavigationProvider, NavigationAction } from '../../../modules/navigation/types.ts';
import { withCarried } from '../../../modules/navigation/urls.ts';
import { withParameter } from '../../../modules/support/with-parameter.ts';
import { inMicrotask } from '../../../modules/support/async.ts';
import { PARAMETER, parameterIn } from './context-parameter.ts';
import { AppRouter } from './app-router.ts';
import type { Owner, PageApps } from './page-apps.ts';
import { type Use, wrap } from '../dom/wrap.ts';

export const ROUTER_EVENTS = ['popstate', 'hashchange'];

// Page-wide, as the apps' modules are: an entry is not evaluated again when the portal starts afresh.
const routers = new Map<Owner, AppRouter>();

/** A bare query or fragment is meant for the present page, which the portal's `<base>` would leave. */
export function resolveOnPage(url: string | URL | null | undefined): URL {
  const text = String(url ?? '');
  return text ? new URL(text, /^[?#]/.test(text) ? location.href : document.baseURI) : new URL(location.href);
}

/**
 * Lets each app's own router work as if it were alone on the page. It hears of every change of the URL while the
 * URL is its app's, and of none otherwise. It can change the URL only then, and never loses the context.
 */
export class Routers {
  readonly #apps: PageApps;
  readonly #history: BrowserHistory;
  #action: NavigationAction = 'POP';

  constructor(navigation: INavigationProvider, history: BrowserHistory, apps: PageApps, signal: AbortSignal) {
    this.#apps = apps;
    this.#history = history;
    apps.subscription.add(
      navigation.state$.subscribe(({ action }) => {
        this.#action = action;
        // Not at once, since the change may come in the middle of the router's own write.
        inMicrotask(() => signal.aborted || routers.get(apps.shown)?.catchUp(this.#action));
      }),
    );
    // Apps also fire these events themselves, to wake their router after a write of their own.
    const passOn = (event: Event): void => {
      const Kind = event.constructor as typeof Event;
      if (!event.isTrusted) routers.get(apps.shown)?.dispatch(new Kind(event.type, event));
    };
    for (const type of ROUTER_EVENTS) addEventListener(type, passOn, { signal });
    // `location` cannot be wrapped. But its events fire during the assignment, so a wrapped listener knows the caller.
    apps.subscription.add(wrap({ methods: 'handleEvent' }, history, (use) => this.#screenHash(use)));
    pageEntries()?.addEventListener('navigate', history, { signal });
  }

  /** Whether the caller is the page or the visible app. */
  get mayMove(): boolean {
    return [null, this.#apps.shown].includes(this.#apps.caller);
  }

  /** Whose code is using a global. An app that navigates through its modules has the portal write for it. */
  get caller(): Owner {
    return this.#history.writing ? null : this.#apps.caller;
  }

  /** Gives `false` to leave the listener to the window. */
  addListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: AddEventListenerOptions,
  ): boolean {
    const { caller } = this.#apps;
    if (caller === null) return false;
    const router = routers.get(caller) ?? new AppRouter();
    routers.set(caller, router);
    router.add(type, listener, options, this.#apps.mountOf(caller));
    return true;
  }

  removeListener(type: string, listener: unknown): void {
    for (const router of routers.values()) router.remove(type, listener);
  }

  write({ name, args: [state, , address], proceed }: Use): unknown {
    const action = name === 'pushState' ? 'PUSH' : 'REPLACE';
    const url = resolveOnPage(address as string | undefined);
    const { shown } = this.#apps;
    if (this.#history.writing) {
      // A router numbers its entries in their state. It copes with an entry that has none, but not with a copy.
      const copied = state === history.state && routers.get(shown)?.listens;
      return proceed([copied ? null : state, '', url]);
    }
    const writer = this.#writerOf(action, state, url);
    const router = routers.get(writer);
    if (writer !== null && writer !== shown) return router?.noteWrite(url);
    // While a guard asks about Back, the browser stands on an entry that is not the app's.
    if (writer !== null && this.#history.displaced) return;
    const destination = this.#withContext(url);
    // single-spa's `navigateToUrl` writes no state, and counts on its host to tell the router of a new URL.
    const believed = state === null && 'singleSpaNavigate' in window ? new URL(location.href) : destination;
    proceed([state, '', destination]);
    router?.noteWrite(believed);
    this.#history.notice(action);
  }

  #writerOf(action: NavigationAction, state: unknown, url: URL): Owner {
    const caller = this.#apps.identifyCaller();
    if (caller !== undefined) return caller;
    const target = this.#apps.appAt(url);
    // Code that replaces the URL with an app's route works for that app. So does a router that pushes one unprompted.
    if (action === 'REPLACE' && target !== null) return target;
    const unprompted = state != null && !(window.event instanceof UIEvent);
    return unprompted && routers.get(target)?.listens ? target : this.#apps.shown;
  }

  /** Cancels a hidden app's change of `location.hash`, or undoes it where there is no Navigation API. */
  #screenHash({ args, proceed }: Use): void {
    const event = args[0] as Event & Partial<NavigateEvent>;
    const isRefused = event.isTrusted && event.hashChange !== false && !this.mayMove;
    if (isRefused && event.type === 'navigate') event.preventDefault();
    else if (isRefused) this.#history.write({ ...this.#history.current, action: 'REPLACE' });
    else if (event.type === 'popstate') proceed();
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
