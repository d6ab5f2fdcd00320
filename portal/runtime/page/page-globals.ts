// The wrappers of the history and the title. They stay for good, and while no portal runs they pass each use on.
import type { Owner } from './page-apps.ts';
import { patch, PATCHES, type Use } from './patches.ts';

export type ListenerArguments = [string, EventListenerOrEventListenerObject, AddEventListenerOptions?];

export interface GlobalHandlers {
  /** Whose code is using a global. */
  caller(): Owner;
  /** Gives `false` to leave the listener to the window. */
  addListener(...args: ListenerArguments): boolean;
  removeListener(...args: ListenerArguments): void;
  writeHistory(use: Use): unknown;
  /** Whether the caller may go Back or Forward. */
  mayTraverse(): boolean;
  /** Gives `false` to leave the title to the document. */
  setTitle(title: string): boolean;
}

export const ROUTER_EVENTS = ['popstate', 'hashchange'];

let handlers: GlobalHandlers | undefined;
let wrapped = false;

const caller = (): Owner => handlers?.caller() ?? null;

/** A bare query or fragment is meant for the present page, which the portal's `<base>` would leave. */
export function resolveOnPage(url: string | URL | null | undefined): URL {
  const text = String(url ?? '');
  return text ? new URL(text, /^[?#]/.test(text) ? location.href : document.baseURI) : new URL(location.href);
}

function useListeners({ name, args, self, proceed }: Use): unknown {
  const listening = args as ListenerArguments;
  // Libraries also borrow these methods for other targets.
  if (self !== window || !ROUTER_EVENTS.includes(listening[0]) || !listening[1]) return proceed();
  if (name === 'addEventListener') return handlers?.addListener(...listening) ? undefined : proceed();
  handlers?.removeListener(...listening);
  return proceed();
}

/** What each app, and the page, has assigned to a global. */
const assigned = new Map<string, Map<Owner, unknown>>();

/** Gives each app an `onpopstate` or `onhashchange` of its own, which is then a listener like any other. */
function useHandler({ name, args, proceed }: Use): unknown {
  const owner = caller();
  if (owner === null) return proceed();
  const own = assigned.get(name) ?? new Map();
  if (args.length === 0) return own.get(owner) ?? null;
  const next = typeof args[0] === 'function' ? (args[0] as EventListener) : undefined;
  handlers?.removeListener(name.slice(2), own.get(owner));
  if (next) handlers?.addListener(name.slice(2), next);
  return assigned.set(name, own.set(owner, next));
}

/** What an app has put in place of a method that writes. */
export function patchOf(name: string, owner: Owner): History['pushState'] | undefined {
  return assigned.get(name)?.get(owner) as History['pushState'] | undefined;
}

/** Some routers patch a method to hear of every write. An app's patch serves only that app's calls. */
function usePatchOfWrite({ name, args, proceed }: Use): unknown {
  const patches = assigned.get(name);
  if (args.length > 0) return assigned.set(name, (patches ?? new Map()).set(caller(), args[0]));
  return patches?.get(caller()) ?? patches?.get(null) ?? proceed();
}

/** Hands the page's globals to `given`, until the returned function is called. */
export function handleGlobals(given: GlobalHandlers): () => void {
  if (!wrapped) {
    patch(PATCHES.listeners, window, useListeners);
    patch(PATCHES.handlers, window, useHandler);
    patch(PATCHES.writes, history, (use) => (handlers ? handlers.writeHistory(use) : use.proceed()));
    patch(PATCHES.patchesOfWrites, history, usePatchOfWrite);
    patch(PATCHES.traversals, history, ({ proceed }) =>
      handlers?.mayTraverse() === false ? undefined : proceed(),
    );
    patch(
      PATCHES.title,
      document,
      ({ args, proceed }) => (args.length > 0 && handlers?.setTitle(String(args[0]))) || proceed(),
    );
  }
  wrapped = true;
  handlers = given;
  return () => {
    if (handlers === given) handlers = undefined;
  };
}
