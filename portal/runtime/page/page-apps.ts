import type { Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import type { AppInstance } from '../../../modules/app/instances.ts';
import { toPrefix, within } from '../../../modules/navigation/urls.ts';
import { sharedLibraryFiles } from '../load/shared-libraries.ts';
import { nearestScripts, wrappingScripts } from './stack-scripts.ts';

/** The key of the app that a path within the portal's basename shows. */
export type AppKeyAt = (pathname: string) => string | undefined;

/** An app's key, or `null` for the page itself and the widgets that it shows beside the apps. */
export type Owner = string | null;

/**
 * Which app has the page, and on whose behalf a global is being used. Apps share one `window`, so only a stack
 * trace can tell a hidden app's call from the visible one's.
 */
export class PageApps {
  readonly subscription: Subscription;
  readonly #root: AppModules;
  readonly #appKeyAt: AppKeyAt;
  readonly #owners = new WeakMap<AppInstance, Owner>();
  /** For each entry and folder, whose code it holds. Kept after an unmount, as the code is. */
  readonly #files = new Map<string, Set<Owner>>();
  #instances: readonly AppInstance[] = [];

  constructor(root: AppModules, appKeyAt: AppKeyAt) {
    this.#root = root;
    this.#appKeyAt = appKeyAt;
    this.subscription = root.app.instances$.subscribe((instances) => {
      // An app that was left while it loaded has its manifest by now, and its entry may yet run.
      this.#noteFiles();
      this.#instances = instances;
      for (const instance of instances) {
        if (!this.#owners.has(instance)) this.#owners.set(instance, this.#ownerOfNew(instance));
      }
    });
  }

  /** The app that the URL names. While a guard asks about Back, it is still the one that the user sees. */
  get shown(): Owner {
    return this.#appKeyAt(this.#root.navigation.path.pathname) ?? null;
  }

  appAt(url: URL): Owner {
    const pathname = within(toPrefix(this.#root.navigation.basename), url);
    return (pathname && this.#appKeyAt(pathname)) ?? null;
  }

  /** The app's present mount, hidden or not. */
  mountOf(appKey: Owner): AppInstance | undefined {
    return this.#instances.find(
      (instance) =>
        instance.parent === this.#root && appKey !== null && this.#owners.get(instance) === appKey,
    );
  }

  /** Whose code is running. `undefined` where that is a library which any app may be using. */
  identifyCaller(): Owner | undefined {
    this.#noteFiles();
    const nearer = new Set<string>();
    for (const script of nearestScripts()) {
      const owners = this.#ownersOf(script);
      if (owners?.has(this.shown)) return this.shown;
      // An app that wraps every callback may have done no more than pass somebody else's on.
      if (owners) return nearer.size > 0 && wrappingScripts().includes(script) ? undefined : [...owners][0];
      if (script !== import.meta.url) nearer.add(script);
    }
    const ofPage = [...document.scripts].map(({ src }) => src);
    return [...nearer].every((script) => ofPage.includes(script)) ? null : undefined;
  }

  /** Whose code is running. Code that cannot be told is taken for the visible app's. */
  get caller(): Owner {
    const caller = this.identifyCaller();
    return caller === undefined ? this.shown : caller;
  }

  /** Nobody owns a shared library, whichever folder serves it. */
  #ownersOf(script: string): Set<Owner> | undefined {
    if (sharedLibraryFiles().some((file) => script.includes(`/${file}`))) return undefined;
    const [closest] = [...this.#files.keys()]
      .filter((file) => script.startsWith(file))
      .sort((a, b) => b.length - a.length);
    return closest ? this.#files.get(closest) : undefined;
  }

  #ownerOfNew({ appKey, parent }: AppInstance): Owner {
    if (parent === this.#root) return appKey === this.shown ? appKey : null;
    const outer = this.#instances.find(({ modules }) => modules === parent);
    return (outer && this.#owners.get(outer)) ?? null;
  }

  #noteFiles(): void {
    for (const instance of this.#instances) {
      if (!instance.manifest) continue;
      const { entryPoint, assetPath = entryPoint } = instance.manifest.build;
      // A folder that also holds the portal's scripts would claim every call.
      for (const file of import.meta.url.startsWith(assetPath) ? [entryPoint] : [entryPoint, assetPath]) {
        this.#files.set(file, (this.#files.get(file) ?? new Set()).add(this.#owners.get(instance) ?? null));
      }
    }
  }
}
