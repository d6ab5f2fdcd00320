import type { Observable } from 'rxjs';
import { brand } from '../support/brand.ts';
import { checkAmount } from '../support/check-amount.ts';
import { hashKey } from '../support/hash-key.ts';
import { snapshot } from '../support/snapshot.ts';
import { pageTenure } from '../support/tenure.ts';
import type { QueryModelCallConfigs, QueryModelConfigs, QueryResponse, ReactiveQueryVault } from './types.ts';
import { DEFAULTS, Vault } from './vault.ts';

/**
 * Reads data by parameters, and keeps it until the account changes. A subclass supplies `refresh`.
 *
 * @example
 * class OrdersModel extends ReactiveQueryModel<Order[], string> {
 *   protected refresh(facilityId?: string, signal?: AbortSignal): Promise<Order[]> {
 *     return client.json(`/facilities/${facilityId}/orders`, { signal });
 *   }
 * }
 */
export abstract class ReactiveQueryModel<DATA, PARAMS = unknown> {
  static {
    brand(this, 'ReactiveQueryModel');
  }
  readonly #madeIn = pageTenure();
  #lazyVault?: Vault<DATA, PARAMS>;
  /** The `initStore` entry, until a string parameter that equals its key has claimed it. */
  #unclaimed?: QueryModelConfigs<DATA>['initStore'];

  constructor() {
    this.query = this.query.bind(this);
  }

  /** Fetches the data. The signal aborts when the reply is no longer wanted. */
  protected abstract refresh(params?: PARAMS, signal?: AbortSignal): Promise<DATA>;

  /** Read once, at first use. What an override leaves out keeps its default. */
  protected get configs(): QueryModelConfigs<DATA> {
    return { ...DEFAULTS };
  }

  /** The key of the entry for these parameters. Override it to say which parameters count as the same. */
  protected getHashedKey(params?: PARAMS): string {
    return hashKey(params);
  }

  /**
   * The state for these parameters, at once and after each change. It never ends, and it works unbound.
   *
   * @example
   * model.query('north', { staleTime: 30_000 }).subscribe(({ data, isLoading }) => show(data, isLoading));
   */
  query(params?: PARAMS, configs?: QueryModelCallConfigs): Observable<QueryResponse<DATA>> {
    const { staleTime, maxAge } = configs ?? {};
    if (staleTime !== undefined) checkAmount('staleTime', staleTime);
    if (maxAge !== undefined) checkAmount('maxAge', maxAge);
    const taken = snapshot(params);
    return this.#vault.observe(this.#keyOf(taken), taken, { staleTime, maxAge });
  }

  /**
   * Invalidates, resets and watches the model's entries.
   *
   * @example
   * model.storeHandler.invalidateByKey('north');
   */
  get storeHandler(): ReactiveQueryVault<DATA, unknown, PARAMS> {
    const vault = this.#vault;
    return {
      store$: vault.store$,
      invalidate: () => vault.keys().forEach((key) => vault.invalidate(key)),
      invalidateByKey: (params) => vault.invalidate(this.#keyOf(params)),
      invalidateWhere: (test) => vault.keys(test).forEach((key) => vault.invalidate(key)),
      resetStore: (params) => vault.reset(this.#keyOf(params)),
      resetVault: () => vault.keys().forEach((key) => vault.reset(key)),
    };
  }

  /** Whether two states agree in everything but `data`. It works unbound, as in `distinctUntilChanged`. */
  isSameBaseData(this: void, prev: QueryResponse<DATA>, curr: QueryResponse<DATA>): boolean {
    const fields = Object.keys({ ...prev, ...curr }) as (keyof QueryResponse<DATA>)[];
    return fields.every((field) => field === 'data' || Object.is(prev[field], curr[field]));
  }

  /** Made at first use, because `configs` may read fields that a subclass sets after this constructor. */
  get #vault(): Vault<DATA, PARAMS> {
    if (!this.#lazyVault) {
      // The entry to start with may be the data of the account that the model was made under.
      const configs =
        this.#madeIn === pageTenure() ? this.configs : { ...this.configs, initStore: undefined };
      // A JavaScript subclass may return a plain value, and an array must not be taken for a stream.
      this.#lazyVault = new Vault(configs, async (params, signal) => this.refresh(params, signal));
      this.#unclaimed = configs.initStore;
    }
    return this.#lazyVault;
  }

  #keyOf(params?: PARAMS): string {
    const key = this.getHashedKey(params);
    const seed = this.#unclaimed;
    if (seed && params === seed.key) {
      this.#unclaimed = undefined;
      const state = this.#vault.peek(seed.key);
      // The entry may by now hold what was fetched for other parameters with that key.
      if (key !== seed.key && state && state.data === seed.value) this.#vault.seed(key, state, params);
    }
    return key;
  }
}
