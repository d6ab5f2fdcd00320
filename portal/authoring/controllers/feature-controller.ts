import { flagsOf, toggleFor } from '../../../modules/feature-flag/declared.ts';
import type { IFeatureFlag, IFeatureFlagProvider } from '../../../modules/feature-flag/types.ts';
import { TENURE, type Tenure } from '../../../modules/support/tenure.ts';
import { type ControllerHost, withModules } from './with-modules.ts';

/**
 * A flag that the app has declared with `enableFeatureFlag`.
 *
 * @example
 * readonly #newTable = new FeatureController(this, 'new-table');
 * render() {
 *   return this.#newTable.enabled ? html`<new-table></new-table>` : html`<old-table></old-table>`;
 * }
 */
export class FeatureController<TValue = unknown> {
  readonly #key: string;
  /** It stays when the host is disconnected, which may then still toggle the flag. */
  #provider?: IFeatureFlagProvider;
  #tenure?: Tenure;

  constructor(host: ControllerHost, key: string) {
    this.#key = key;
    withModules(host, (modules) => {
      this.#provider = flagsOf(modules);
      this.#tenure = TENURE.get(modules.auth)?.();
      const subscription = this.#provider?.features$.subscribe(() => host.requestUpdate());
      return () => subscription?.unsubscribe();
    });
  }

  /** The flag, or `undefined` if neither the app nor the portal has declared it. */
  get feature(): IFeatureFlag<TValue> | undefined {
    return this.#provider?.getFeature(this.#key);
  }

  /** Whether the flag is on. One that is not declared is off. */
  get enabled(): boolean {
    return !!this.feature?.enabled;
  }

  /**
   * Turns the flag on or off, or with no argument switches it over. Rejects if the flag is unknown or
   * read-only, or the change was not stored.
   */
  async toggle(enabled = !this.enabled): Promise<void> {
    if (!this.#provider)
      throw new Error(`There is no flag "${this.#key}". Declare it with enableFeatureFlag().`);
    await toggleFor(this.#tenure, this.#provider, [{ key: this.#key, enabled }]);
  }
}
