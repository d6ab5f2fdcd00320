// The wrappers of the history. They stay for good, since apps keep them, and while no portal runs they pass each use on.
import type { Owner } from './page-apps.ts';
import { type Use, wrap } from '../dom/wrap.ts';
import { PATCHES } from './patches.ts';
import { ROUTER_EVENTS, type Routers } from './routers.ts';

let routers: Routers | undefined;
let isWrapped = false;
/** By a global's name, what each app and the page has assigned to it. */
const assigned = new Map<string, Map<Owner, unknown>>();

/** What an app has put in place of a global. */
export const assignedBy = (owner: Owner, name: string): unknown => assigned.get(name)?.get(owner);

function assign(owner: Owner, name: string, value: unknown): void {
  assigned.set(name, (assigned.get(name) ?? new Map()).set(owner, value));
}

function useListeners({ name, args, self, proceed }: Use): unknown {
  const listening = args as Parameters<Routers['addListener']>;
  // Libraries also borrow these methods for other targets.
  if (self !== window || !args[1]) return proceed();
  if (name === 'addEventListener') return routers?.addListener(...listening) ? undefined : proceed();
  routers?.removeListener(listening[0], args[1]);
  return proceed();
}

/** Gives each app an `onpopstate` or `onhashchange` of its own, which is then a listener like any other. */
function useHandler({ name, args, proceed }: Use): unknown {
  const owner = routers?.caller ?? null;
  if (owner === null) return proceed();
  if (args.length === 0) return assignedBy(owner, name) ?? null;
  const next = typeof args[0] === 'function' ? (args[0] as EventListener) : undefined;
  routers?.removeListener(name.slice(2), assignedBy(owner, name));
  if (next) routers?.addListener(name.slice(2), next);
  return assign(owner, name, next);
}

/** Some routers patch a method to hear of every write. An app's patch serves only that app's calls. */
function usePatchOfWrite({ name, args, proceed }: Use): unknown {
  const owner = routers?.caller ?? null;
  if (args.length > 0) return assign(owner, name, args[0]);
  return assignedBy(owner, name) ?? assignedBy(null, name) ?? proceed();
}

/** Hands the page's history to `given`, until the returned function is called. */
export function handleGlobals(given: Routers): () => void {
  if (!isWrapped) {
    wrap(PATCHES.listeners, window, useListeners, ([type]) => ROUTER_EVENTS.includes(type as string));
    wrap(PATCHES.handlers, window, useHandler);
    wrap(PATCHES.writes, history, (use) => (routers ? routers.write(use) : use.proceed()));
    wrap(PATCHES.patchesOfWrites, history, usePatchOfWrite);
    wrap(PATCHES.traversals, history, ({ proceed }) => (routers?.mayMove === false ? undefined : proceed()));
  }
  isWrapped = true;
  routers = given;
  return () => {
    if (routers === given) routers = undefined;
  };
}
