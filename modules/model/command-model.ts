import { BehaviorSubject, distinctUntilChanged, map, type Observable } from 'rxjs';
import { brand } from '../support/brand.ts';
import { watchAccount } from '../support/watch-account.ts';
import type {
  BaseReactiveCommandStore,
  CommandModelSubscribeResponse,
  ReactiveCommandStore,
} from './types.ts';

/**
 * Holds the parameters of a write, such as a form's fields, until the account changes. A subclass supplies `mutate`.
 *
 * @example
 * class CreateOrder extends ReactiveCommandModel<{ title: string }, Order> {
 *   mutate(): Promise<Order> {
 *     return client.json('/orders', { method: 'POST', body: this.getParams() });
 *   }
 * }
 */
export abstract class ReactiveCommandModel<
  PARAMS,
  RESPONSE = unknown,
  EXTENDED_STORE = unknown,
  EXTENDED_EVENTS = unknown,
> {
  static {
    brand(this, 'ReactiveCommandModel');
  }
  #store?: ReactiveCommandStore<PARAMS, EXTENDED_STORE, EXTENDED_EVENTS>;
  readonly #checkAccount = watchAccount(() => this.#dropDraft());

  /** Does the write. Nothing wraps it: it sets `isLoading` itself, if it wants to. */
  abstract mutate(...args: unknown[]): Promise<RESPONSE>;

  /** The parameters at the start and after `resetStore`. Override it: the default is an empty object. */
  getInitialParams(): PARAMS {
    return {} as PARAMS;
  }

  /** Further state, and the functions that change it, which appear on `store`. */
  protected initExtendedStore(): {
    initExtendedStore?: EXTENDED_STORE;
    extendedEvents?: (
      store$: BehaviorSubject<BaseReactiveCommandStore<PARAMS, EXTENDED_STORE>>,
    ) => EXTENDED_EVENTS;
  } {
    return {};
  }

  /**
   * The state as a subject, and the functions that change it. It is made at first use, because the initial
   * state may read fields that a subclass sets after this constructor.
   */
  get store(): ReactiveCommandStore<PARAMS, EXTENDED_STORE, EXTENDED_EVENTS> {
    this.#checkAccount();
    if (!this.#store) {
      const { initExtendedStore, extendedEvents } = this.initExtendedStore();
      const store$ = new BehaviorSubject(this.#initialState(initExtendedStore));
      const update = (changes: object): void => store$.next({ ...this.store.store$.value, ...changes });
      const base: ReactiveCommandStore<PARAMS, EXTENDED_STORE> = {
        store$,
        updateModificationStore: (params) =>
          update({ params: { ...this.store.store$.value.params, ...params } }),
        updateIsLoading: (isLoading) => update({ isLoading }),
        resetStore: () => store$.next(this.#initialState(this.initExtendedStore().initExtendedStore)),
      };
      // An extension may already use the model while it is being set up.
      this.#store = base as ReactiveCommandStore<PARAMS, EXTENDED_STORE, EXTENDED_EVENTS>;
      Object.assign(base, extendedEvents?.(store$));
    }
    return this.#store;
  }

  /**
   * The parameters and the loading flag, at once and whenever either changes.
   *
   * @example
   * command.subscribeToParam().subscribe(({ params, isLoading }) => show(params.title, isLoading));
   */
  subscribeToParam(): Observable<CommandModelSubscribeResponse<PARAMS>> {
    return this.store.store$.pipe(
      // Read afresh: when one observer makes a change, the next must not end on the state before it.
      map(() => {
        const { params, isLoading } = this.getStore();
        return { params, isLoading };
      }),
      distinctUntilChanged((a, b) => a.params === b.params && a.isLoading === b.isLoading),
    );
  }

  /** The present parameters, loading flag and extended state. */
  getStore(): BaseReactiveCommandStore<PARAMS, EXTENDED_STORE> {
    return this.store.store$.value;
  }

  /** The present parameters. */
  getParams(): PARAMS {
    return this.getStore().params as PARAMS;
  }

  /** The present value of one parameter. */
  getModificationValueByKey<T extends keyof PARAMS>(key: T): PARAMS[T] | undefined {
    return this.getParams()[key];
  }

  /**
   * Merges these into the parameters.
   *
   * @example
   * command.updateModificationStore({ title: 'Inspect the crane' });
   */
  updateModificationStore(params: Partial<PARAMS>): void {
    this.store.updateModificationStore(params);
  }

  /** Sets the loading flag, as `mutate` may before and after its request. */
  updateIsLoading(isLoading: boolean): void {
    this.store.updateIsLoading(isLoading);
  }

  /** Goes back to the initial parameters and extended state. */
  resetStore(): void {
    this.store.resetStore();
  }

  #dropDraft(): void {
    try {
      this.#store?.resetStore();
    } catch (error) {
      // The initial state may need an account, and now there may be none. The last one's draft must go all the same.
      this.#store?.store$.next({ params: {}, isLoading: false } as BaseReactiveCommandStore<
        PARAMS,
        EXTENDED_STORE
      >);
      console.error('A command model could not get its initial state after a change of account:', error);
    }
  }

  #initialState(extended?: EXTENDED_STORE): BaseReactiveCommandStore<PARAMS, EXTENDED_STORE> {
    return { ...(extended as EXTENDED_STORE), isLoading: false, params: this.getInitialParams() };
  }
}
