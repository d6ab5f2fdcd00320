import type { Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import type { ContextItem } from '../../../modules/context/index.ts';
import { hasType } from '../../../modules/context/item.ts';
import { FORMAT_VERSION, type PreferenceValues, parseStored, type Theme, valuesOf } from './format.ts';
import { readStorage, writeStorage } from './storage.ts';

const MAX_RECENT = 8;

/** One account's preferences. What cannot be stored still holds until the page closes. */
export class Preferences {
  values: PreferenceValues = valuesOf({});
  readonly #scope: string;
  readonly #onChange: () => void;
  #key = '';
  #unsaved: Partial<PreferenceValues> = {};

  /** `scope` is the portal's basename, which keeps two portals on one origin apart. */
  constructor(scope: string, onChange: () => void) {
    this.#scope = scope;
    this.#onChange = onChange;
  }

  /** Follows the account and other tabs, and notes each context that is chosen. */
  follow({ auth, context }: Pick<AppModules, 'auth' | 'context'>): Subscription {
    const subscription = auth.account$.subscribe((account) => {
      const key = `portico.preferences:${this.#scope}:${account?.id ?? ''}`;
      if (key === this.#key) return;
      this.#key = key;
      this.#unsaved = {};
      this.#load();
    });
    const onStorage = ({ key }: StorageEvent): void => {
      if (key === null || key === this.#key) this.#load();
    };
    addEventListener('storage', onStorage);
    subscription.add(() => removeEventListener('storage', onStorage));
    subscription.add(context.currentContext$.subscribe((item) => item && this.#noteContext(item)));
    subscription.add(
      context.chosenContext$.subscribe((item) => {
        if (item && context.contextLevels?.length && hasType(item, context.contextLevels))
          this.#noteContext(item);
        if (item !== undefined) this.#update(() => ({ lastContext: item?.id ?? null }));
      }),
    );
    return subscription;
  }

  setTheme(theme: Theme): void {
    this.#update(() => ({ theme }));
  }

  setFavourite(appKey: string, favourite: boolean): void {
    this.#update(({ favourites }) => ({
      favourites: favourites.filter((key) => key !== appKey).concat(favourite ? appKey : []),
    }));
  }

  noteApp(appKey: string): void {
    this.#update(({ recentApps }) => ({
      recentApps: [...new Set([appKey, ...recentApps])].slice(0, MAX_RECENT),
    }));
  }

  #noteContext({ id, type, title, subTitle }: ContextItem): void {
    this.#update(({ recentContexts }) => {
      const known = recentContexts.find((recent) => recent.id === id);
      const others = recentContexts.filter((recent) => recent.id !== id);
      return {
        recentContexts: [{ ...known, id, type: type.id, title, subTitle }, ...others].slice(0, MAX_RECENT),
      };
    });
  }

  #load(stored = parseStored(readStorage(this.#key))): void {
    this.values = valuesOf({ ...stored, ...this.#unsaved });
    this.#onChange();
  }

  /** Starts from what is stored now, and not from `values`, since another tab may have written since. */
  #update(change: (current: PreferenceValues) => Partial<PreferenceValues>): void {
    const stored = parseStored(readStorage(this.#key));
    const changes = { ...this.#unsaved, ...change(valuesOf({ ...stored, ...this.#unsaved })) };
    const next = { ...stored, ...changes, version: FORMAT_VERSION };
    const newer = typeof stored.version === 'number' && stored.version > FORMAT_VERSION;
    this.#unsaved = !newer && writeStorage(this.#key, JSON.stringify(next)) ? {} : changes;
    this.#load(next);
  }
}
