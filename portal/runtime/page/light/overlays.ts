// What apps put in `body`. A guess lends such an element an app's styles, and only proof hides it with the app.
import { portalOwnsPage, setAttribute } from '../../dom/dom.ts';
import { keepModalsClosed } from '../../dom/modals.ts';
import { actingApp, authorOf, type Claim, claims } from './authors.ts';
import { showingIn } from './light-app.ts';
import { STYLES_ATTRIBUTE } from './selectors.ts';
import { AWAY_ATTRIBUTE } from './stand-ins.ts';

const UNPROVEN = 'Portico: this stays, as nothing proves that an app owns it. Use env.overlayRoot in';

/** For each hidden overlay, what ends the watch on it. */
const absences = new WeakMap<Element, () => void>();

/** Whether an element in `body` could be a dialog, a menu or the like. Portico's own elements do not count. */
export const couldBeOverlay = (node: unknown): node is Element =>
  node instanceof Element && !/^(script|style|link|template|portico-.*)$/.test(node.localName);

/** Libraries keep one container in the body for all their users, so a new child may be somebody else's. */
function watchAbsence(element: Element): () => void {
  const allowModals = keepModalsClosed(element);
  const observer = new MutationObserver((records) => {
    const app = actingApp();
    const mayBeOwners = !app && claims.get(element)?.suspects.some(({ size }) => size > 0);
    if (mayBeOwners || records.every(({ addedNodes }) => addedNodes.length === 0)) return;
    // In a portal only apps reuse what an app has made. On a host page the page may, so there it is a guess.
    const suspects = app && portalOwnsPage() ? [app.mounts] : [];
    claimOverlay(element, { app: app ?? authorOf([], element).app, suspects });
  });
  observer.observe(element, { childList: true });
  return () => {
    allowModals();
    observer.disconnect();
  };
}

/** What an app leaves behind is hidden and not removed, since a library may mean to use it again, or to remove it. */
export function claimOverlay(element: Element, { app, suspects }: Claim): void {
  const user = app?.showing ? app : showingIn(suspects);
  const isAway = !user && suspects.length > 0;
  if (app && !user && !isAway && element.hasAttribute(STYLES_ATTRIBUTE))
    console.warn(UNPROVEN, `"${app.site.manifest.appKey}".`, element);
  claims.set(element, { app: user ?? (app?.mounts.has(app) ? app : undefined), suspects });
  if (element !== user?.overlayRoot || element.firstChild) user?.expectOverlay();
  setAttribute(element, STYLES_ATTRIBUTE, user?.overlayTokens);
  if (isAway === element.hasAttribute(AWAY_ATTRIBUTE)) return;
  absences.get(element)?.();
  if (element.toggleAttribute(AWAY_ATTRIBUTE, isAway)) absences.set(element, watchAbsence(element));
}

export function judgeOverlay(element: Element, frames: string[]): void {
  const author = authorOf(frames, element);
  // A guess overrules no earlier claim, and a page may put its outlet in a dialog of its own.
  const mayGuess = (): boolean => !claims.has(element) && !element.querySelector('portico-html');
  if (author.certain || author.isApps || mayGuess()) claimOverlay(element, author);
}

export function updateOverlays(): void {
  for (const element of [...document.body.children].filter(
    (child) => couldBeOverlay(child) && claims.has(child),
  ))
    claimOverlay(element, claims.get(element) as Claim);
}
