import type { AppManifest } from '../../../modules/app/manifest.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import { isSameBuild } from '../mount/resolve-manifest.ts';

export const loadDiagnosis = lazyPart('its diagnosis of bundles', () => import('./faulty-entry.ts'));

// Page-wide, as the registry of custom elements is.
export const tagOwners = new Map<string | undefined, AppManifest>();

/** Notes the build as the owner of its manifest's tag, or rejects if the tag would run another's code. */
export async function claimTag(manifest: AppManifest): Promise<void> {
  const owner = tagOwners.get(manifest.tagName);
  if (!owner && manifest.tagName) tagOwners.set(manifest.tagName, manifest);
  if (owner && !isSameBuild(owner, manifest)) (await loadDiagnosis()).refuseTakenTag(manifest);
}
