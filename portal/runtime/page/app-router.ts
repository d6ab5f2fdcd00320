import type { AppInstance } from '../../../modules/app/instances.ts';
import { pageEntries } from '../../../modules/navigation/browser-history.ts';
import type { NavigationAction } from '../../../modules/navigation/types.ts';

type Listener = EventListenerOrEventListenerObject;
type Options = boolean | AddEventListenerOptions | undefined;

interface Registration {
  readonly type: string;
  readonly listener: Listener;
  /** The listener with `window` as its `this`. */
  readonly bound: Listener;
  readonly options: Options;
  /** The mount that added it. Absent for one that the entry added as it was evaluated. */
  readonly mount?: WeakRef<AppInstance>;
}

interface Position {
  readonly url: URL;
  readonly key?: string;
}

function pagePosition(): Position {
  return { url: new URL(location.href), key: pageEntries()?.currentEntry?.key };
}

/** Whether two listeners are made by the same code. Bound functions all look alike, so they never count. */
function isSameCode(a: Listener, b: Listener): boolean {
  if (typeof a !== 'function' || typeof b !== 'function') return false;
  return String(a) === String(b) && !String(a).includes('[native code]');
}

/**
 * The portal's side of one app's own router: its `popstate` and `hashchange` listeners, and where it believes
 * the page to be. It outlives a mount, since a router is often made once, as the entry is evaluated.
 */
export class AppRouter {
  readonly #target = new EventTarget();
  readonly #registrations = new Set<Registration>();
  #believes = pagePosition();

  /** Whether the app listens at all. One that routes through its modules does not. */
  get listens(): boolean {
    return this.#registrations.size > 0;
  }

  add(type: string, listener: Listener, options: Options, mount: AppInstance | undefined): void {
    if (!this.listens) this.#believes = pagePosition();
    // An app that makes a router at each mount seldom ends the last one, which would go on running its loaders.
    for (const earlier of this.#registrations) {
      const ended = earlier.mount && (earlier.mount.deref()?.state ?? 'disposed') === 'disposed';
      const isReplaced = earlier.listener === listener || (ended && isSameCode(earlier.listener, listener));
      if (isReplaced && earlier.type === type) this.remove(type, earlier.listener);
    }
    const bound = typeof listener === 'function' ? listener.bind(window) : listener;
    this.#registrations.add({ type, listener, bound, options, mount: mount?.modules && new WeakRef(mount) });
    this.#target.addEventListener(type, bound, options);
    (options as AddEventListenerOptions)?.signal?.addEventListener('abort', () =>
      this.remove(type, listener),
    );
  }

  remove(type: string, listener: unknown): void {
    const known = [...this.#registrations].find((each) => each.type === type && each.listener === listener);
    if (!known) return;
    this.#registrations.delete(known);
    this.#target.removeEventListener(type, known.bound, known.options);
  }

  /** After a write, the router takes the page to be at `url`. If it is mistaken, the next `catchUp` tells it. */
  noteWrite(url: URL): void {
    this.#believes = { ...pagePosition(), url };
  }

  /** Fires what a page fires after Back, unless the router knows where the page is. */
  catchUp(action: NavigationAction): void {
    const [before, now] = [this.#believes, pagePosition()];
    // Without the Navigation API entries have no keys, and Back may lead to another one with the same URL.
    const isSameEntry = now.key ? now.key === before.key : action !== 'POP';
    if (isSameEntry && before.url.href === now.url.href) return;
    this.#believes = now;
    // Routers take an event with no state for an entry that someone else has made, and adopt it.
    const state = action === 'POP' ? history.state : null;
    this.dispatch(new PopStateEvent('popstate', { state }));
    if (before.url.hash === now.url.hash) return;
    this.dispatch(new HashChangeEvent('hashchange', { oldURL: before.url.href, newURL: now.url.href }));
  }

  dispatch(event: Event): void {
    const onWindow = { value: window };
    this.#target.dispatchEvent(Object.defineProperties(event, { target: onWindow, currentTarget: onWindow }));
  }
}
