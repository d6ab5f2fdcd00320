import type { Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import type { ContextItem } from '../../../modules/context/index.ts';
import { hasType } from '../../../modules/context/item.ts';
import { tenureOf } from '../../../modules/support/tenure.ts';
import {
  FORMAT_VERSION,
  type PreferenceValues,
  parseStored,
  type StoredPreferences,
  type Theme,
  valuesOf,
} from './format.ts';
import { readStorage, writeStorage } from './storage.ts';

const MAX_RECENT = 8;

/** One account's preferences. What cannot be stored still holds until the page closes. */
export class Preferences {
  values: PreferenceValues = valuesOf({});
  readonly #scope: string;
  readonly #onChange: () => void;
  /** Absent while the user is unknown, and might share the browser with the next one. */
  #key: string | undefined = '';
  #unsaved: Partial<PreferenceValues> = {};

  /** `scope` is the portal's basename, which keeps two portals on one origin apart. */
  constructor(scope: string, onChange: () => void) {
    this.#scope = scope;
    this.#onChange = onChange;
  }

  /** Follows the account and other tabs, and notes each context that is chosen. */
  follow({ auth, context, event }: Pick<AppModules, 'auth' | 'context' | 'event'>): Subscription {
    let tenure = tenureOf(auth);
    const subscription = auth.account$.subscribe((account) => {
      const isUnknown = !account && (auth.required || auth.hasTokenProvider);
      const key = isUnknown ? undefined : `portico.preferences:${this.#scope}:${account?.id ?? ''}`;
      const isSameUser = !tenure.ended;
      tenure = tenureOf(auth);
      if (isSameUser && key === this.#key) return;
      this.#key = key;
      this.#unsaved = {};
      this.#load();
      if (isSameUser && context.chosenContext) this.#noteChoice(context);
    });
    const onStorage = ({ key }: StorageEvent): void => {
      if (key === null || key === this.#key) this.#load();
    };
    addEventListener('storage', onStorage);
    subscription.add(() => removeEventListener('storage', onStorage));

    // Going Back past the first choice clears the context too, and so does a change of account. Nobody chose that.
    let mayForget = false;
    subscription.add(
      event?.addEventListener('onCurrentContextChange', ({ cancelable, detail }) => {
        mayForget = !detail.context && cancelable && !detail.confirmed && detail.cause !== 'follow';
      }),
    );
    let isFollowing = false;
    for (const changes of [context.currentContext$, context.chosenContext$]) {
      subscription.add(
        changes.subscribe(() => isFollowing && !tenure.ended && this.#noteChoice(context, mayForget)),
      );
    }
    isFollowing = true;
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

  #noteChoice(
    { currentContext, chosenContext, contextLevels }: AppModules['context'],
    mayForget = false,
  ): void {
    if (currentContext) this.#noteContext(currentContext);
    if (chosenContext === undefined) return;
    if (chosenContext && contextLevels?.length && hasType(chosenContext, contextLevels))
      this.#noteContext(chosenContext);
    const lastContext = chosenContext?.id ?? null;
    if (this.#key) {
      const inTab = { version: FORMAT_VERSION, key: this.#key, lastContext };
      writeStorage(this.#tabKey, JSON.stringify(inTab), 'sessionStorage');
    }
    // This tab has none now, and a reload keeps it so. A new tab still gets the last one, unless the user cleared that.
    if (chosenContext || mayForget) this.#update(() => ({ lastContext }));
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

  get #tabKey(): string {
    return `portico.tab-context:${this.#scope}`;
  }

  #read(): StoredPreferences {
    return parseStored(this.#key ? readStorage(this.#key) : null);
  }

  /** A tab comes back on its own last context, such as after a form has dropped that from the address. */
  #load(stored = this.#read()): void {
    const { key = null, lastContext } = parseStored(readStorage(this.#tabKey, 'sessionStorage'));
    this.values = valuesOf({ ...stored, ...(key === this.#key && { lastContext }), ...this.#unsaved });
    this.#onChange();
  }

  /** Starts from what is stored now, and not from `values`, since another tab may have written since. */
  #update(change: (current: PreferenceValues) => Partial<PreferenceValues>): void {
    const stored = this.#read();
    const changes = { ...this.#unsaved, ...change(valuesOf({ ...stored, ...this.#unsaved })) };
    const next = { ...stored, ...changes, version: FORMAT_VERSION };
    const newer = typeof stored.version === 'number' && stored.version > FORMAT_VERSION;
    this.#unsaved = this.#key && !newer && writeStorage(this.#key, JSON.stringify(next)) ? {} : changes;
    this.#load(next);
  }
}
