import { type AppManifest, isPage } from '../../../modules/app/manifest.ts';
import type { Kind } from '../mount/kind.ts';
import { elementKind } from './element/index.ts';
import { frameKind } from './frame/index.ts';
import { functionKind } from './function/index.ts';
import { fusionKind } from './fusion/index.ts';

/** The one list of the kinds of app. The manifest alone decides, so that nothing has to be downloaded first. */
export function kindOf(manifest: AppManifest): Kind {
  if (isPage(manifest)) return frameKind;
  if (manifest.tagName) return elementKind;
  if (manifest.fusion) return fusionKind;
  return functionKind;
}

/** Downloads an app's entry ahead of need, without running it. */
export function prefetchApp(manifest: AppManifest): void {
  kindOf(manifest).prefetch(manifest);
}
