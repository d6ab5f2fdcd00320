import type { Observable } from 'rxjs';
import type { AppScope } from '../app/contract.ts';
import { isRecord } from '../support/is-record.ts';
import { asStored, isSameJson, ownValue } from '../user-data/format.ts';
import { UserDataProvider } from '../user-data/provider.ts';
import { onDemand, ownerOf } from '../user-data/scope.ts';
import type { ValueStore } from '../user-data/value-store.ts';
import { createSettingsStore } from './keeper.ts';

export type AppSettings = Readonly<Record<string, unknown>>;

/** A new value, or a function that makes it from the present one. */
export type SettingUpdate<T, TPresent = T> = T | ((present: TPresent) => T);

/** The load that a store's edits are waiting for. They take effect in the order of the calls, so while one waits, all do. */
const loads = new WeakMap<ValueStore, Promise<unknown>>();

/** What an edit needs of the present settings: nothing, to see what differs, or to make the new values from them. */
type Need = 'nothing' | 'comparison' | 'values';

interface Edit<T> {
  result: T;
  changes: (readonly [string, unknown])[];
}

function checkSettings(settings: unknown): AppSettings {
  const stored = asStored(settings, 'The settings');
  if (isRecord(stored)) return stored;
  throw new TypeError('The settings should be an object. Pass {} to remove them all.');
}

/**
 * An app's own values for this account. Nothing is read until they are first looked at.
 *
 * @example
 * const { pageSize = 25 } = await modules.settings.getSettings();
 * await modules.settings.updateSetting('pageSize', 50);
 */
export class SettingsProvider extends UserDataProvider<AppSettings, ValueStore> {
  constructor(scope: AppScope) {
    const owner = ownerOf(scope);
    super(scope, 'settings', owner, (args) => createSettingsStore(args, owner));
  }

  /** The app's settings, by key. Empty until they have loaded. */
  get settings(): AppSettings {
    return this._loadingStore.state.value.data;
  }

  /**
   * The settings now and at each change, also one made in another tab.
   *
   * @example
   * modules.settings.settings$.subscribe(({ pageSize }) => show(pageSize));
   */
  get settings$(): Observable<AppSettings> {
    return this._watch(({ data }) => data);
  }

  /**
   * The settings, once they have loaded.
   *
   * @example
   * const { pageSize = 25 } = await modules.settings.getSettings();
   */
  async getSettings(): Promise<AppSettings> {
    const store = this._store;
    await store.load();
    return store.state.value.data;
  }

  /**
   * Sets one value, or with `undefined` removes it. The change shows at once, and the promise resolves when it
   * is stored. A function is given the present value, and so waits until the settings have loaded.
   *
   * @example
   * await modules.settings.updateSetting<string[]>('pinned', (pinned = []) => [...pinned, id]);
   */
  async updateSetting<T>(key: string, update: SettingUpdate<T, T | undefined>): Promise<T> {
    if (typeof key !== 'string' || !key) throw new TypeError('A setting needs a key. Pass some text.');
    const setTo = (value: T): Edit<T> => ({
      result: value,
      changes: [[key, asStored(value, `The setting "${key}"`)]],
    });
    if (typeof update === 'function') {
      return this.#edit('values', (present) =>
        setTo((update as (present: unknown) => T)(ownValue(present, key))),
      );
    }
    const edit = setTo(update);
    return this.#edit('nothing', () => edit);
  }

  /**
   * Replaces all settings. Only the keys that differ are written, so another tab's other changes stay.
   *
   * @example
   * await modules.settings.updateSettings((present) => ({ ...present, dense: true }));
   */
  async updateSettings<T extends object = AppSettings>(update: SettingUpdate<T>): Promise<T> {
    const given = typeof update === 'function' ? undefined : checkSettings(update);
    return this.#edit(given ? 'comparison' : 'values', (present) => {
      const next = given ?? checkSettings((update as (present: T) => T)(structuredClone(present) as T));
      const changed = Object.keys({ ...present, ...next }).filter(
        (key) => !isSameJson(ownValue(present, key), ownValue(next, key)),
      );
      const changes = changed.map((key) => [key, ownValue(next, key)] as const);
      return { result: structuredClone(next) as T, changes };
    });
  }

  async #edit<T>(need: Need, edit: (present: AppSettings) => Edit<T>): Promise<T> {
    const store = this._store;
    if (need !== 'nothing' && !store.upToDate && !loads.has(store)) {
      loads.set(
        store,
        this.#loadUnlessClosing(store).finally(() => loads.delete(store)),
      );
    }
    try {
      if (loads.has(store)) await loads.get(store);
    } catch (error) {
      if (need !== 'nothing' && !store.state.value.loaded) throw error;
    }
    if (need === 'values' && !store.state.value.loaded) await store.load();
    const { result, changes } = edit(store.copyValues?.() ?? structuredClone(store.state.value.data));
    await store.write(changes);
    return result;
  }

  /** A page that is closing will hear no answer, so its edits go by what is known. */
  #loadUnlessClosing(store: ValueStore): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const watch = this._data.page.subscribe((state) => state === 'closing' && resolve(state));
      void store
        .load()
        .then(resolve, reject)
        .then(() => watch.unsubscribe());
    });
  }
}

/** The settings of the app that has these modules, whether or not it called `enableSettings`. */
export const settingsOf = /* @__PURE__ */ onDemand((scope) => new SettingsProvider(scope));
