// Gathers the evidence on who has changed the page, for `ownerOf`.
import { portalOwnsPage } from '../../dom/dom.ts';
import { filesOf, instancesIn } from '../../load/app-files.ts';
import { guests } from '../../load/taken-tags.ts';
import type { Mount } from '../../mount/mount.ts';
import { ownerOnPage } from '../callers.ts';
import type { Suspect } from '../owner.ts';
import { callersIn, presentTrace } from '../../dom/wrap.ts';
import type { LightApp } from './light-app.ts';
import { type Claim, claimOn, claimOverlay } from './overlays.ts';
import { STYLES_ATTRIBUTE } from './selectors.ts';
import type { StyleScope } from './style-scope.ts';

/** A mount of any kind, or with no `frame` an entry that is being imported. */
interface Running extends Suspect, Partial<Pick<Mount, 'frame' | 'state'>> {
  /** Only a light app has styles to lend, or anything taken away. */
  app?: LightApp;
}

export interface Author extends Claim {
  /** Whether it is proven to be `app`'s entry, or with no `app` somebody's who is not a light app. */
  certain: boolean;
  /** Whether it is proven to be some app's, and so not the page's. */
  isApps: boolean;
  /** Whether it is an entry that is being evaluated, whose changes are dealt with when it has loaded. */
  isEntry: boolean;
}

/** The light apps that are mounted. */
export const apps = new Set<LightApp>();

/** Until the present task is over: the frame of the app in which the user has acted, or none if it was in the page. */
let acting: { frame?: EventTarget } | undefined;
let actingTimer: ReturnType<typeof setTimeout> | undefined;

/** The light app in whose root or overlay an element lies. */
function claimAround(element: Element): Claim | undefined {
  const root = element.closest(`[${STYLES_ATTRIBUTE}]`);
  const app = [...apps].find(({ standIns }) => standIns.html === root);
  return app ? { app, suspects: [app.mounts] } : root ? claimOn(root) : undefined;
}

function running(): Running[] {
  const instances = new Set([...apps].flatMap(({ site }) => instancesIn(site.parent) as Mount[]));
  const mounted = Array.from(instances, (instance): Running => {
    const { frame, state } = instance;
    const app = [...apps].find(({ site }) => site.frame === frame);
    const showing = state === 'loading' || (app?.showing ?? state === 'ready');
    return { frame, state, app, showing, files: filesOf(instance) };
  });
  return [...mounted, ...[...guests].filter(({ showing }) => showing)];
}

export function noteActing(frame: EventTarget | undefined): void {
  acting = { frame };
  clearTimeout(actingTimer);
  actingTimer = setTimeout(() => (acting = undefined));
}

export function noteUserEvent(event: Event): void {
  const frames: unknown[] = running().map(({ frame }) => frame);
  const around = event.target instanceof Element ? claimAround(event.target) : undefined;
  const frame = event.composedPath().find((node) => frames.includes(node)) ?? around?.app?.site.frame;
  // An app may itself dispatch an event on the page, and is then still the one that acts.
  if (frame || event.isTrusted) noteActing(frame);
}

/** All the guesses that there are: where the user has just acted, whose sheets style it, and who is starting. */
function guess(suspects: Running[], element?: Element): Running | undefined {
  if (acting) return suspects.find(({ frame }) => frame && frame === acting?.frame);
  return (
    suspects.find(({ app }) => element && app?.showing && app.styles(element)) ??
    suspects.find(({ state }) => state === 'loading')
  );
}

/** Who has added `element`, or else changed the page. `frames` are the callers, if a wrapper has seen them. */
export function authorOf(frames: string[], element?: Element): Author {
  const suspects = running();
  const around = element?.parentElement ? claimAround(element.parentElement) : undefined;
  const container = suspects.find(({ app }) => app && app === around?.app && around.suspects.length > 0);
  const hint = (): Running | undefined => guess(suspects, element);
  const { among, certain, ...verdict } = ownerOnPage({ suspects, container, frames, hint });
  const mount = verdict.mount ?? among.find(({ app }) => app);
  const mounts = among.flatMap(({ app }) => (app ? [app.mounts] : []));
  return {
    app: mount?.app,
    suspects: mounts.length === among.length ? mounts : [],
    certain,
    isApps: among.length > 0,
    isEntry: certain && among.some(({ frame }) => !frame),
  };
}

/** The scope of the app that is using a wrapped global, if it is proven to be some app. */
export function callersScope(): StyleScope | undefined {
  const { app, isApps } = authorOf(callersIn(presentTrace()));
  return isApps ? app?.scope : undefined;
}

/** In a portal only apps reuse a container that an app has made. On a host page the page may, so that is a guess. */
function reclaim(element: Element, { suspects }: Claim): Claim | undefined {
  const app = [...apps].find(({ site, showing }) => showing && site.frame === acting?.frame);
  if (!app && suspects.some(({ size }) => size > 0)) return undefined;
  return { app: app ?? authorOf([], element).app, suspects: app && portalOwnsPage() ? [app.mounts] : [] };
}

export const setOverlay = (element: Element, claim: Claim): void => claimOverlay(element, claim, reclaim);
