import { distinctUntilChanged, map, type Observable, switchMap } from 'rxjs';
import type { AppScope } from '../app/contract.ts';
import { BaseModuleProvider } from '../core/provider.ts';
import { type Tenure, tenureOf } from '../support/tenure.ts';
import { VERSION } from '../support/version.ts';
import type { UserDataError } from './errors.ts';
import { releasedStores } from './released-stores.ts';
import { tenureOfApp } from './scope.ts';
import { findService } from './service.ts';
import type { Kind } from './storage-keys.ts';
import type { Store, StoreState, UserDataStatus } from './store.ts';
import { dataOf, type StoreScope, type TenureData } from './tenure-data.ts';

/** An instance's view of a store. An app's stays with the account that it started under, and the portal's follows. */
export abstract class UserDataProvider<TData, TStore extends Store<TData>> extends BaseModuleProvider {
  protected readonly _scope: AppScope;
  readonly #kind: Kind;
  readonly #name: string;
  readonly #create: (args: StoreScope) => TStore;
  readonly #tenure?: Tenure;

  /** Providers with the same `kind` and `owner` share a store. */
  constructor(scope: AppScope, kind: Kind, owner: string, create: (args: StoreScope) => TStore) {
    super({ version: VERSION, config: undefined });
    this._scope = scope;
    this.#kind = kind;
    this.#name = `${kind}:${owner}`;
    this.#create = create;
    this.#tenure = tenureOfApp(scope);
    const data = this._data;
    // The first use may come as the app ends, when its account's list of services is no longer to be had.
    if (this.#tenure?.account && kind !== 'flags') findService({ ...data, kind }).catch(() => {});
  }

  /** Whether the data is loading, ready or being saved, or has failed. Reading it starts the load. */
  get status(): UserDataStatus {
    return this._loadingStore.state.value.status;
  }

  /** `status`, now and at each change. */
  get status$(): Observable<UserDataStatus> {
    return this._watch(({ status }) => status);
  }

  /** Set while `status` is `error`. */
  get error(): UserDataError | undefined {
    return this._store.state.value.error;
  }

  protected get _data(): TenureData {
    const { root } = this._scope;
    return dataOf(root, this.#tenure ?? tenureOf(root.auth));
  }

  protected get _store(): TStore {
    return this._storeIn(this._data);
  }

  /** An earlier release may have made the store, which then lacks the members that were added since. */
  protected _storeIn(data: TenureData): TStore {
    const name = this.#name;
    const released = releasedStores(data);
    if (released?.has(name)) return released.get(name) as TStore;
    if (!data.stores.has(name)) data.stores.set(name, this.#create({ ...data, kind: this.#kind }));
    released?.set(name, data.stores.get(name));
    return data.stores.get(name) as TStore;
  }

  /** The store, for a caller that is about to look at its data. */
  protected get _loadingStore(): TStore {
    const store = this._store;
    store.wake();
    return store;
  }

  /** Follows a stream of the store, which a sign-in may replace or make stale. */
  protected _follow<T>(streamOf: () => Observable<T>): Observable<T> {
    return this._own(this._scope.root.auth.account$.pipe(switchMap(streamOf), distinctUntilChanged()));
  }

  protected _watch<T>(read: (state: StoreState<TData>) => T): Observable<T> {
    return this._follow(() => this._loadingStore.state.pipe(map(read)));
  }
}
