// The globals that the portal wraps. A wrapper is never taken off again, since another script may have wrapped
// it in turn. While no portal runs, it passes each call on.
import type { Owner } from './page-apps.ts';

export type HistoryMethod = 'pushState' | 'replaceState';
export type HistoryWrite = (state: unknown, unused: string, url?: string | URL | null) => void;
export type ListenerArguments = [string, EventListenerOrEventListenerObject, AddEventListenerOptions?];

export interface GlobalHandlers {
  /** Whose code is using a global. */
  caller(): Owner;
  /** Gives `false` to leave the listener to the window. */
  addListener(...args: ListenerArguments): boolean;
  removeListener(...args: ListenerArguments): void;
  writeHistory(method: HistoryMethod, state: unknown, url: URL, write: HistoryWrite): void;
  /** Whether the caller may go Back or Forward. */
  mayTraverse(): boolean;
  /** Gives `false` to leave the title to the document. */
  setTitle(title: string): boolean;
}

export const ROUTER_EVENTS = ['popstate', 'hashchange'];

let handlers: GlobalHandlers | undefined;
let wrapped = false;

const caller = (): Owner => handlers?.caller() ?? null;

/** What `owner[name]` does without the wrapper. A library may yet patch the prototype, as zone.js does. */
function unwrapped<TArgs extends unknown[]>(
  owner: object,
  name: string,
): (self: unknown, args: TArgs) => void {
  const holder = Object.hasOwn(owner, name)
    ? { [name]: Reflect.get(owner, name) }
    : Object.getPrototypeOf(owner);
  return (self, args) => Reflect.apply(holder[name], self, args);
}

function wrapListeners(): void {
  const add = unwrapped<ListenerArguments>(window, 'addEventListener');
  const remove = unwrapped<ListenerArguments>(window, 'removeEventListener');
  // Libraries also borrow these methods for other targets.
  const isRouters = (target: unknown, [type, listener]: ListenerArguments): boolean =>
    target === window && ROUTER_EVENTS.includes(type) && !!listener;
  Object.assign(window, {
    addEventListener(this: unknown, ...args: ListenerArguments): void {
      const target = this ?? window;
      if (!(isRouters(target, args) && handlers?.addListener(...args))) add(target, args);
    },
    removeEventListener(this: unknown, ...args: ListenerArguments): void {
      const target = this ?? window;
      if (isRouters(target, args)) handlers?.removeListener(...args);
      remove(target, args);
    },
  });
}

/** Gives each app an `onpopstate` or `onhashchange` of its own, which is then a listener like any other. */
function wrapHandler(type: string): void {
  const assigned = new Map<Owner, EventListener | undefined>();
  const before = Reflect.get(window, `on${type}`);
  Reflect.set(window, `on${type}`, null);
  Object.defineProperty(window, `on${type}`, {
    configurable: true,
    get: () => assigned.get(caller()) ?? null,
    set(handler: unknown): void {
      const owner = caller();
      const earlier = assigned.get(owner);
      const next = typeof handler === 'function' ? (handler as EventListener) : undefined;
      if (earlier) removeEventListener(type, earlier);
      if (next) addEventListener(type, next);
      assigned.set(owner, next);
    },
  });
  Reflect.set(window, `on${type}`, before);
}

/** A bare query or fragment is meant for the present page, which the portal's `<base>` would leave. */
export function resolveOnPage(url: string | URL | null | undefined): URL {
  const text = String(url ?? '');
  return text ? new URL(text, /^[?#]/.test(text) ? location.href : document.baseURI) : new URL(location.href);
}

function wrapHistory(method: HistoryMethod): void {
  const original = unwrapped<Parameters<HistoryWrite>>(history, method);
  const write: HistoryWrite = (...args) => original(history, args);
  const wrapper: HistoryWrite = (state, unused, url) =>
    handlers ? handlers.writeHistory(method, state, resolveOnPage(url), write) : write(state, unused, url);
  // Some routers patch the method to hear of every write. An app's patch serves only that app's calls.
  const patches = new Map<Owner, HistoryWrite>();
  Object.defineProperty(history, method, {
    configurable: true,
    get: () => (patches.size > 0 && (patches.get(caller()) ?? patches.get(null))) || wrapper,
    set(patch: HistoryWrite): void {
      patches.set(caller(), patch);
    },
  });
}

function wrapTraversal(method: 'go' | 'back' | 'forward'): void {
  const original = unwrapped(history, method);
  history[method] = (...args: unknown[]): void => {
    if (handlers?.mayTraverse() ?? true) original(history, args);
  };
}

function wrapTitle(): void {
  Object.defineProperty(document, 'title', {
    configurable: true,
    get: () => Reflect.get(Document.prototype, 'title', document),
    set(title: unknown): void {
      if (!handlers?.setTitle(String(title))) Reflect.set(Document.prototype, 'title', title, document);
    },
  });
}

/** Hands the page's globals to `given`, until the returned function is called. */
export function handleGlobals(given: GlobalHandlers): () => void {
  if (!wrapped) {
    wrapListeners();
    ROUTER_EVENTS.forEach(wrapHandler);
    wrapHistory('pushState');
    wrapHistory('replaceState');
    for (const method of ['go', 'back', 'forward'] as const) wrapTraversal(method);
    wrapTitle();
  }
  wrapped = true;
  handlers = given;
  return () => {
    if (handlers === given) handlers = undefined;
  };
}
