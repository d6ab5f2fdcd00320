import type { AppManifest } from '../../../modules/app/manifest.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import { importedStylesOf, listedStylesOf } from './app-style-sources.ts';
import type { EntryModule } from './loader.ts';

const loadShadowSheets = lazyPart('its support for stylesheets', () => import('./shadow-styles.ts'));

/** The sheets that the runtime must put in an app's shadow root. For most apps there are none. */
export async function loadShadowStyles(entry: EntryModule, manifest: AppManifest): Promise<CSSStyleSheet[]> {
  const imported = importedStylesOf(entry, manifest).filter(({ selfAdopted }) => !selfAdopted);
  const sources = [...listedStylesOf(manifest), ...imported];
  if (sources.length === 0) return [];
  const { shadowSheetsFor } = await loadShadowSheets();
  return shadowSheetsFor(sources, manifest.build.version);
}
