import { type SettingsProvider, type SettingUpdate, settingsOf } from '../../../modules/settings/provider.ts';
import type { UserDataError } from '../../../modules/user-data/errors.ts';
import type { UserDataStatus } from '../../../modules/user-data/store.ts';
import { type ControllerHost, withModules } from './with-modules.ts';

/**
 * One of the app's settings, kept for this account.
 *
 * @example
 * readonly #pageSize = new SettingController(this, 'pageSize', 25);
 * render() {
 *   return html`<button @click=${() => this.#pageSize.set(50)}>${this.#pageSize.value} rows</button>`;
 * }
 */
export class SettingController<T> {
  readonly #key: string;
  readonly #defaultValue: T;
  /** It stays when the host is disconnected, which may then still store the setting. */
  #provider?: SettingsProvider;

  constructor(host: ControllerHost, key: string, defaultValue: T) {
    this.#key = key;
    this.#defaultValue = defaultValue;
    withModules(host, (modules) => {
      const provider = settingsOf(modules);
      this.#provider = provider;
      const update = (): void => host.requestUpdate();
      const subscription = provider.settings$.subscribe(update);
      subscription.add(provider.status$.subscribe(update));
      return () => subscription.unsubscribe();
    });
  }

  /** The setting. It is the default until the setting has loaded, and while it is unset. */
  get value(): T {
    const settings = this.#provider?.settings ?? {};
    return Object.hasOwn(settings, this.#key) ? (settings[this.#key] as T) : this.#defaultValue;
  }

  /** Whether the settings are loading, ready or being saved, or have failed. */
  get status(): UserDataStatus {
    return this.#provider?.status ?? 'loading';
  }

  /** Why the last load or save failed. */
  get error(): UserDataError | undefined {
    return this.#provider?.error;
  }

  /**
   * Changes the setting at once, and gives whether it was stored. If it was not, `error` says why. `undefined`
   * unsets it.
   *
   * @example
   * await pageSize.set((present) => present * 2);
   */
  async set(update: SettingUpdate<T | undefined, T>): Promise<boolean> {
    if (!this.#provider) throw new Error(`"${this.#key}" can be set only once its element is in an app.`);
    const fromPresent = (present = this.#defaultValue): unknown => (update as (present: T) => T)(present);
    const change: unknown = typeof update === 'function' ? fromPresent : update;
    try {
      await this.#provider.updateSetting(this.#key, change);
      return true;
    } catch (error) {
      if ((error as Error).name === 'UserDataError') return false;
      throw error;
    }
  }
}
