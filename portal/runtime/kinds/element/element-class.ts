import type { AppModuleInitiator } from '../../../../modules/app/contract.ts';
import type { AppManifest } from '../../../../modules/app/manifest.ts';
import { defineAppElement, freeTagFor } from '../../dom/definitions.ts';
import type { EntryModule } from '../../load/loader.ts';
import { claimTag } from '../../load/tag-owners.ts';
import type { App, AppHostElement } from '../../mount/kind.ts';

interface AppElementClass {
  new (): AppHostElement;
  configure?: AppModuleInitiator;
}

export function isElementClass(value: unknown): value is AppElementClass {
  return typeof value === 'function' && value.prototype instanceof HTMLElement;
}

/** Finds an entry's element class, if it has one, and defines it under a tag of its own if the entry did not. */
async function elementClassOf(
  entry: EntryModule,
  manifest: AppManifest,
): Promise<AppElementClass | undefined> {
  const { appKey, tagName } = manifest;
  const exported = isElementClass(entry.default) ? entry.default : undefined;
  const defined = exported && customElements.getName(exported);
  // An export that nobody defined is this build's own class, even if an older build holds the tag.
  if (exported && !defined) {
    defineAppElement(tagName && !customElements.get(tagName) ? tagName : freeTagFor(appKey), exported);
    return exported;
  }
  const found = tagName ? (customElements.get(tagName) ?? exported) : exported;
  if (found) await claimTag(manifest);
  return found;
}

/** The app of an entry that has an element class. */
export async function elementAppOf(entry: EntryModule, manifest: AppManifest): Promise<App | undefined> {
  const ElementClass = await elementClassOf(entry, manifest);
  if (!ElementClass) return undefined;
  return {
    configure: ElementClass.configure?.bind(ElementClass) ?? (entry.configure as App['configure']),
    createElement: ({ modules, env }) => Object.assign(new ElementClass(), { modules, env }),
  };
}
