// What apps put in `body`. A guess lends such an element an app's styles, and only proof hides it with the app.
import { setAttribute } from '../../dom/dom.ts';
import { keepModalsClosed } from '../../dom/modals.ts';
import { type LightApp, type Mounts, showingIn } from './light-app.ts';
import { STYLES_ATTRIBUTE } from './selectors.ts';
import { AWAY_ATTRIBUTE } from './stand-ins.ts';

export interface Claim {
  /** The mount whose styles it gets. */
  app?: LightApp;
  /** It is proven to belong to one of these. Empty for a guess. */
  suspects: Mounts[];
}

/** Says whose a container is now, which was hidden and has got new content. With no answer it stays hidden. */
type Reclaim = (element: Element, last: Claim) => Claim | undefined;

const claims = new WeakMap<Element, Claim>();
/** For each hidden overlay, what ends the watch on it. */
const absences = new WeakMap<Element, () => void>();

export const claimOn = (element: Element): Claim | undefined => claims.get(element);

/** Whether an element in `body` could be a dialog, a menu or the like. Portico's own elements do not count. */
export const couldBeOverlay = (node: unknown): node is Element =>
  node instanceof Element && !/^(script|style|link|template|portico-.*)$/.test(node.localName);

/** Libraries keep one container in the body for all their users, so new content may be somebody else's. */
function watchAbsence(element: Element, reclaim: Reclaim): () => void {
  const allowModals = keepModalsClosed(element);
  const observer = new MutationObserver((records) => {
    const next =
      records.some(({ addedNodes }) => addedNodes.length > 0) && reclaim(element, claimOn(element) as Claim);
    if (next) claimOverlay(element, next, reclaim);
  });
  observer.observe(element, { childList: true });
  return () => {
    allowModals();
    observer.disconnect();
  };
}

/**
 * Brings an overlay into line with a claim on it. What an app leaves behind is hidden and not removed, since a
 * library may mean to use it again, or to remove it later.
 */
export function claimOverlay(element: Element, claim: Claim, reclaim: Reclaim): void {
  const user = claim.app?.showing ? claim.app : showingIn(claim.suspects);
  const isAway = !user && claim.suspects.length > 0;
  if (!user && !isAway && claim.app && element.hasAttribute(STYLES_ATTRIBUTE)) {
    const { appKey } = claim.app.site.manifest;
    console.warn(
      `Portico: this stays, as nothing proves it is of "${appKey}". If it is, put it in env.overlayRoot.`,
      element,
    );
  }
  claims.set(element, { ...claim, app: user ?? (claim.app?.isMounted ? claim.app : undefined) });
  setAttribute(element, STYLES_ATTRIBUTE, user?.overlayTokens);
  if (isAway === element.hasAttribute(AWAY_ATTRIBUTE)) return;
  absences.get(element)?.();
  if (element.toggleAttribute(AWAY_ATTRIBUTE, isAway)) absences.set(element, watchAbsence(element, reclaim));
}
