import type { AppModuleInitiator } from '../../../modules/app/contract.ts';
import { AppError } from '../../../modules/app/errors.ts';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import type { EntryModule } from '../load/loader.ts';
import { elementClassOf, isElementClass } from './element/element-class.ts';
import type { LoadedApp } from '../mount/kind.ts';

const loadFunctionApps = lazyPart('its support for such apps', () => import('./function/function-app.ts'));

export function domOf(entry: EntryModule, { dom, tagName }: AppManifest): 'shadow' | 'light' {
  return dom ?? (tagName || isElementClass(entry.default) ? 'shadow' : 'light');
}

/** Tells what kind of app an entry is. The kinds that are not element classes download their support. */
export async function appOf(entry: EntryModule, manifest: AppManifest): Promise<LoadedApp> {
  const configure = entry.configure as AppModuleInitiator | undefined;
  const ElementClass = elementClassOf(entry, manifest);
  if (ElementClass) {
    return {
      configure: ElementClass.configure?.bind(ElementClass) ?? configure,
      createElement: ({ modules, env }) => Object.assign(new ElementClass(), { modules, env }),
    };
  }
  if (manifest.tagName) {
    const problem = `does not define <${manifest.tagName}>. Correct "tagName" in its manifest.`;
    throw new AppError(manifest.appKey, 'load', `${manifest.build.entryPoint} ${problem}`);
  }
  const { functionAppOf } = await loadFunctionApps();
  return functionAppOf(entry, manifest, domOf(entry, manifest));
}
