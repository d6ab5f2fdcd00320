import { lazyPart } from '../../../modules/support/lazy-part.ts';
import type { Mount } from '../mount/mount.ts';
import { isSameBuild } from '../mount/resolve-manifest.ts';

export interface OutletActions {
  /** Mounts the app afresh. */
  remount: () => void;
  /** Asks for the notices again. */
  redraw: () => void;
  /** Signs in with the modules that the outlet has by then, since a notice outlasts the start of its root. */
  signIn: () => unknown;
}

const loadOffer = lazyPart('its notice of a release', () => import('./release-offer.ts'));
let offer: Awaited<ReturnType<typeof loadOffer>> | undefined;

/** A running app is never replaced unasked. This tells its user when the feed has another build of it, or none. */
export function releaseNotice(
  { parent: { app }, appKey, manifest, modules, src }: Mount,
  { remount, redraw }: OutletActions,
): HTMLElement | undefined {
  if (!manifest || !modules || src) return undefined;
  const listed = app.manifests.find((other) => other.appKey === appKey && app.isPermitted(other));
  // A slip in its entry is no withdrawal.
  const isCurrent = listed
    ? isSameBuild(listed, manifest)
    : app.faults.some((fault) => fault.appKey === appKey);
  if (isCurrent || app.overrides.has(appKey)) return undefined;

  if (offer) {
    return offer.releaseOffer(manifest, listed, async () => {
      if (await modules.navigation.confirmLeave()) remount();
    });
  }
  loadOffer().then(
    (loaded) => {
      offer = loaded;
      redraw();
    },
    (error: unknown) => app.report({ level: 'error', phase: 'portal', error }),
  );
  return undefined;
}
