import { BehaviorSubject, type Observable } from 'rxjs';
import type { AppScope } from '../app/contract.ts';
import type { Tenure } from '../support/tenure.ts';
import type { Fields } from '../user-data/format.ts';
import { UserDataProvider } from '../user-data/provider.ts';
import { ownerOf } from '../user-data/scope.ts';
import { dataOf } from '../user-data/tenure-data.ts';
import { ValueStore, valuesInBrowser } from '../user-data/value-store.ts';
import { configuredFlags } from './configured.ts';
import { type DeclaredFlags, FLAGS, toggleFor } from './declared.ts';
import type { FeatureFlags, FeatureToggle, IFeatureFlag, IFeatureFlagProvider } from './types.ts';

function switchInUrl({ root }: AppScope, key: string): boolean | undefined {
  const text = new URLSearchParams(root.navigation.path.search).get(key);
  return text === null ? undefined : text !== 'false' && text !== '0';
}

/** Whether a flag is on is decided by the first of these that says: the address, the user, the config, the app. */
export class FeatureFlagProvider
  extends UserDataProvider<Readonly<Fields>, ValueStore>
  implements DeclaredFlags
{
  readonly #parent?: IFeatureFlagProvider;
  readonly #configured: ReturnType<typeof configuredFlags>;
  readonly #declared = new Map<string, IFeatureFlag>();
  readonly #fromUrl = new Map<string, boolean | undefined>();
  readonly #features = new BehaviorSubject<FeatureFlags>({});
  #inherited?: FeatureFlags;

  /** Resolves once the user's choices are read, so that the first render has them. */
  static async start(
    scope: AppScope,
    flags: readonly IFeatureFlag[],
    parent?: IFeatureFlagProvider,
  ): Promise<FeatureFlagProvider> {
    const provider = new FeatureFlagProvider(scope, flags, parent);
    await provider._store.load();
    return provider;
  }

  private constructor(scope: AppScope, flags: readonly IFeatureFlag[], parent?: IFeatureFlagProvider) {
    const owner = ownerOf(scope);
    super(scope, 'flags', owner, (args) => {
      const keeper = valuesInBrowser(args, owner);
      return new ValueStore(args, owner, () => keeper);
    });
    this.#parent = parent;
    this.#configured = configuredFlags(scope);
    this.setFeatures(flags);
    this._watch(({ data }) => data).subscribe(() => this.#publish());
    if (parent) this._own(parent.features$).subscribe(() => this.#publish());
    const outer = FLAGS.get(scope);
    FLAGS.set(scope, this);
    this._hold(() => FLAGS.get(scope) === this && FLAGS.set(scope, outer));
  }

  get features(): FeatureFlags {
    return this.#features.value;
  }

  get features$(): Observable<FeatureFlags> {
    return this._own(this.#features);
  }

  getFeature<TValue = unknown>(key: string): IFeatureFlag<TValue> | undefined {
    return this.hasFeature(key) ? (this.features[key] as IFeatureFlag<TValue>) : undefined;
  }

  getFeatures(selector: (flag: IFeatureFlag) => boolean = () => true): IFeatureFlag[] {
    return Object.values(this.features).filter(selector);
  }

  hasFeature(key: string): boolean {
    return Object.hasOwn(this.features, key);
  }

  toggleFeature(toggle: FeatureToggle): Promise<void> {
    return this.toggleFeatures([toggle]);
  }

  toggleFeatures(toggles: readonly FeatureToggle[]): Promise<void> {
    return this.#toggle(toggles, this._data.tenure);
  }

  toggleLate(toggles: readonly FeatureToggle[], tenure: Tenure): Promise<void> {
    return this.#toggle(toggles, tenure);
  }

  setFeatures(flags: readonly IFeatureFlag[]): void {
    if (!flags.every((flag) => typeof flag?.key === 'string' && flag.key)) {
      throw new TypeError('Each flag needs a "key", as in { key: "new-table", title: "New table" }.');
    }
    for (const flag of flags) {
      this.#declared.set(flag.key, { ...flag, ...this.#configured.get(flag.key), key: flag.key });
      if (flag.allowUrl) this.#fromUrl.set(flag.key, switchInUrl(this._scope, flag.key));
    }
    this.#publish();
  }

  onFeatureToggle(listener: (change: { features: IFeatureFlag[] }) => void): () => void {
    let before = this.features;
    const subscription = this.features$.subscribe((now) => {
      const features = Object.values(now).filter(({ key, enabled }) => !enabled !== !before[key]?.enabled);
      before = now;
      if (features.length > 0) listener({ features });
    });
    return () => subscription.unsubscribe();
  }

  async #toggle(toggles: readonly FeatureToggle[], tenure: Tenure): Promise<void> {
    for (const { key } of toggles) {
      const flag = this.getFeature(key);
      if (!flag) throw new Error(`There is no flag "${key}". Declare it with enableFeatureFlag().`);
      if (flag.readonly) throw new Error(`The flag "${key}" is read-only. Change it in the app's config.`);
    }
    const own = toggles.filter(({ key }) => this.#declared.has(key));
    const inherited = toggles.filter(({ key }) => !this.#declared.has(key));
    if (tenure === this._data.tenure) for (const { key } of own) this.#fromUrl.delete(key);
    const store = this._storeIn(dataOf(this._scope.root, tenure));
    const stored = store.write(own.map(({ key, enabled }) => [key, !!enabled]));
    this.#publish();
    await Promise.all([
      stored,
      inherited.length > 0 && this.#parent && toggleFor(tenure, this.#parent, inherited),
    ]);
  }

  #publish(): void {
    const choices = this._store.state.value.data;
    const own = Array.from(this.#declared.values(), (flag) => {
      const choice = flag.readonly ? undefined : (this.#fromUrl.get(flag.key) ?? choices[flag.key]);
      return [flag.key, { ...flag, enabled: typeof choice === 'boolean' ? choice : !!flag.enabled }] as const;
    });
    // Once this app's account has left, the portal's flags are the next one's.
    if (!this._data.tenure.ended) this.#inherited = this.#parent?.features;
    this.#features.next({ ...this.#inherited, ...Object.fromEntries(own) });
  }
}
