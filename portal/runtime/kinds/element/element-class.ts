import type { AppModuleInitiator } from '../../../../modules/app/contract.ts';
import type { AppManifest } from '../../../../modules/app/manifest.ts';
import { defineAppElement, freeTagFor } from '../../dom/definitions.ts';
import type { EntryModule } from '../../load/loader.ts';
import { claimTag, refuseTakenTag } from '../../load/tag-owners.ts';
import type { AppHostElement } from '../../mount/kind.ts';

export interface AppElementClass {
  new (): AppHostElement;
  configure?: AppModuleInitiator;
}

export function isElementClass(value: unknown): value is AppElementClass {
  return typeof value === 'function' && value.prototype instanceof HTMLElement;
}

/** Finds an entry's element class, if it has one, and defines it under a tag of its own if the entry did not. */
export function elementClassOf(entry: EntryModule, manifest: AppManifest): AppElementClass | undefined {
  const { appKey, tagName } = manifest;
  const exported = isElementClass(entry.default) ? entry.default : undefined;
  const defined = exported && customElements.getName(exported);
  // An export that nobody defined is this build's own class, even if an older build holds the tag.
  if (exported && !defined) {
    defineAppElement(tagName && !customElements.get(tagName) ? tagName : freeTagFor(appKey), exported);
    return exported;
  }
  const found = tagName ? (customElements.get(tagName) ?? exported) : exported;
  if (found) {
    refuseTakenTag(manifest);
    claimTag(manifest);
  }
  return found;
}

function isMethod(holder: object | null, key: string): boolean {
  const own = holder && Object.getOwnPropertyDescriptor(holder, key);
  return own ? typeof own.value === 'function' : !!holder && isMethod(Object.getPrototypeOf(holder), key);
}

/** Whether the element offers this property. Methods, and what every element has, are never set. */
function takesProp(element: HTMLElement, key: string): boolean {
  if (key in HTMLElement.prototype || key === 'modules' || key === 'env') return false;
  const { elementProperties: declared } = element.constructor as { elementProperties?: Map<string, unknown> };
  return declared?.has(key) ?? (key in element && !isMethod(Object.getPrototypeOf(element), key));
}

/** Sets props as properties too, so that an element which knows nothing of `env` can be driven. */
export function assignProps(element: HTMLElement, props: object, previous: object = {}): void {
  for (const key of Object.keys({ ...previous, ...props })) {
    if (takesProp(element, key)) Reflect.set(element, key, Reflect.get(props, key));
  }
}
