import { Observable, Subject } from 'rxjs';
import { withRetry } from '../query/client/retry.ts';
import { inMicrotask } from '../support/async.ts';
import { checkAmount } from '../support/check-amount.ts';
import { steadyNow } from '../support/clock.ts';
import { WatchedMap } from '../support/watched-map.ts';
import { sendWithSignal, SharedRequests } from '../support/shared-requests.ts';
import { snapshot } from '../support/snapshot.ts';
import { watchAccount } from '../support/watch-account.ts';
import { Expiry } from './expiry.ts';
import { EMPTY_STATE, needsFetch, nextState, type StateChange } from './query-state.ts';
import {
  type BaseReactiveStore,
  CacheInvalidationStrategy,
  type QueryModelCallConfigs,
  type QueryModelConfigs,
  type QueryResponse,
} from './types.ts';

type Load<DATA, PARAMS> = (params: PARAMS | undefined, signal: AbortSignal) => Promise<DATA>;

interface VaultEntry<DATA, PARAMS> {
  state: QueryResponse<DATA>;
  /** When the data came, by the clock that cannot be set back. */
  steady?: number;
  /** The parameters of the latest observer. */
  params?: PARAMS;
  /** The entry waits for its fetch itself, so that the fetch goes on when its observers have left. */
  leaveFetch?: () => void;
}

export const DEFAULTS = {
  maxRetryCall: 1,
  cachTime: 3 * 60_000,
  emptyVaultOnNewValue: false,
  cacheInvalidationStrategy: CacheInvalidationStrategy.GRACEFUL,
};

/** The entries of a query model, and the rules for when each is fetched and dropped. */
export class Vault<DATA, PARAMS> {
  readonly #entries: WatchedMap<VaultEntry<DATA, PARAMS>>;
  readonly #fetches = new SharedRequests<DATA>();
  readonly #load: Load<DATA, PARAMS>;
  readonly #expiry: Expiry;
  readonly #changes = new Subject<void>();
  readonly #force: boolean;
  readonly #retries: number;
  readonly #exclusive?: boolean;
  readonly #checkAccount = watchAccount(() => this.#empty());
  /** How many subscriptions would notice an entry expire. */
  #audience = 0;

  constructor(configs: QueryModelConfigs<DATA>, load: Load<DATA, PARAMS>) {
    const {
      maxRetryCall = DEFAULTS.maxRetryCall,
      cachTime = DEFAULTS.cachTime,
      cacheTime = cachTime,
      cacheInvalidationStrategy: strategy = DEFAULTS.cacheInvalidationStrategy,
      initStore,
    } = configs;
    if (!Object.hasOwn(CacheInvalidationStrategy, strategy)) {
      throw new TypeError(`"cacheInvalidationStrategy" must be FORCE or GRACEFUL, not ${strategy}.`);
    }
    this.#load = load;
    this.#force = strategy === CacheInvalidationStrategy.FORCE;
    this.#retries = checkAmount('maxRetryCall', maxRetryCall);
    this.#exclusive = configs.emptyVaultOnNewValue;
    this.#entries = new WatchedMap((key) => this.#remove(key), configs.maxEntries);
    this.#expiry = new Expiry(checkAmount('cacheTime', cacheTime), (key) =>
      this.#entries.isWatched(key) ? this.invalidate(key) : this.#remove(key),
    );
    if (initStore) {
      const { key, value, staleTime } = initStore;
      this.seed(key, {
        ...EMPTY_STATE,
        data: value,
        isFetched: true,
        staleTime,
        lastFetchedTime: Date.now(),
      });
    }
  }

  get store$(): Observable<Record<string, BaseReactiveStore<DATA>>> {
    return new Observable((subscriber) => {
      const next = (): void => {
        const states = this.#entries.entries().map(([key, { state }]) => [key, state] as const);
        const fetched = states.filter(([, state]) => state.isFetched);
        subscriber.next(Object.fromEntries(fetched) as Record<string, BaseReactiveStore<DATA>>);
      };
      this.#catchUp();
      subscriber.add(this.#attend());
      subscriber.add(this.#changes.subscribe(next));
      next();
    });
  }

  peek(key: string): QueryResponse<DATA> | undefined {
    this.#checkAccount();
    return this.#entries.peek(key)?.state;
  }

  seed(key: string, state: QueryResponse<DATA>, params?: PARAMS): void {
    this.#entries.set(key, { state: { ...state, isFetching: false }, steady: steadyNow(), params });
    if (this.#force) this.#expiry.start(key);
  }

  observe(
    key: string,
    params: PARAMS | undefined,
    { staleTime, maxAge }: QueryModelCallConfigs,
  ): Observable<QueryResponse<DATA>> {
    return new Observable((subscriber) => {
      this.#catchUp();
      const entry: VaultEntry<DATA, PARAMS> = this.#entries.get(key) ?? { state: EMPTY_STATE };
      let shown: QueryResponse<DATA> | undefined;
      const show = (): void => {
        if (shown === entry.state) return;
        shown = entry.state;
        subscriber.next(shown);
      };
      // The observer is attached before anything is emitted, so that it misses no change made from a callback.
      const unwatch = this.#entries.watch(key, show);
      if (!this.#force) this.#expiry.stop(key);
      const leave = this.#force ? this.#attend() : undefined;
      entry.params = params;
      entry.state = nextState(entry.state, { type: 'observe', staleTime });
      this.#entries.set(key, entry);
      if (needsFetch(entry.state, entry.steady, maxAge)) this.#fetch(key, entry);
      show();

      return () => {
        unwatch();
        leave?.();
        if (!this.#force && this.peek(key) && !this.#entries.isWatched(key)) this.#expiry.start(key);
      };
    });
  }

  /** Every key, or those whose entries pass a test. */
  keys(test: (params: PARAMS | undefined, data?: DATA) => boolean = () => true): string[] {
    this.#checkAccount();
    return this.#entries
      .entries()
      .filter(([, { params, state }]) => test(params, state.data))
      .map(([key]) => key);
  }

  invalidate(key: string): void {
    this.#checkAccount();
    const entry = this.#entries.peek(key);
    if (!entry) return;
    if (this.#entries.isWatched(key)) return this.#fetch(key, entry);
    entry.leaveFetch?.();
    // The fetch had stopped the entry's deadline, and will not be there to set a new one.
    if (this.#force && entry.state.isFetching) this.#expiry.start(key);
    this.#update(key, entry, { type: 'invalidate' });
  }

  reset(key: string): void {
    this.#checkAccount();
    const entry = this.#entries.peek(key);
    if (!entry || !this.#entries.isWatched(key)) return this.#remove(key);
    entry.state = nextState(entry.state, { type: 'reset' });
    this.#fetch(key, entry);
  }

  /** Drops what a change of account, or the passing of time, has made due. */
  #catchUp(): void {
    this.#checkAccount();
    this.#expiry.sweep();
  }

  /** Forgets all of the last account's data and fetches, before any observer is told. */
  #empty(): void {
    const observed: string[] = [];
    for (const [key, entry] of this.#entries.entries()) {
      entry.leaveFetch?.();
      this.#expiry.stop(key);
      entry.state = nextState(nextState(entry.state, { type: 'reset' }), { type: 'fetch' });
      if (this.#entries.isWatched(key)) observed.push(key);
      else this.#entries.delete(key);
    }
    for (const key of observed) this.#entries.notify(key);
    this.#changes.next();
    // The observers that end with the account leave first, so that nothing is fetched for them as the next one.
    inMicrotask(() => observed.forEach((key) => this.reset(key)));
  }

  /** Starts a fetch in place of the one under way, if any. */
  #fetch(key: string, entry: VaultEntry<DATA, PARAMS>): void {
    const { params } = entry;
    const send = sendWithSignal<DATA>((signal) => {
      const attempt = (): Promise<DATA> => this.#load(snapshot(params), signal);
      return new Promise((next, error) =>
        withRetry({ attempt, next, error }, { count: this.#retries }, signal),
      );
    });
    const store = (): void => {
      entry.steady = steadyNow();
      if (this.#exclusive) this.#emptyAround(key);
    };
    const settle = (change: StateChange<DATA>): void => {
      if (this.#force) this.#expiry.start(key);
      this.#update(key, entry, change);
    };
    entry.leaveFetch?.();
    if (this.#force) this.#expiry.stop(key);
    // Observers are told last, so that one who invalidates from its callback finds the fetch there to leave.
    entry.state = nextState(entry.state, { type: 'fetch' });
    entry.leaveFetch = this.#fetches.join(
      key,
      { send, store },
      {
        onReply: (data) => settle({ type: 'reply', data, time: Date.now() }),
        onError: (error) => settle({ type: 'error', error }),
      },
    );
    this.#notify(key);
  }

  /** Observed entries are not fetched again here, or two of them would empty each other for ever. */
  #emptyAround(kept: string): void {
    for (const [key, entry] of this.#entries.entries()) {
      if (key === kept) continue;
      if (!this.#entries.isWatched(key)) this.#remove(key);
      else if (entry.state.isFetched && !entry.state.staled) this.#update(key, entry, { type: 'supersede' });
    }
  }

  #update(key: string, entry: VaultEntry<DATA, PARAMS>, change: StateChange<DATA>): void {
    entry.state = nextState(entry.state, change);
    this.#notify(key);
  }

  #notify(key: string): void {
    this.#entries.notify(key);
    this.#changes.next();
  }

  #remove(key: string): void {
    const entry = this.#entries.peek(key);
    if (!entry) return;
    this.#entries.delete(key);
    this.#expiry.stop(key);
    entry.leaveFetch?.();
    this.#changes.next();
  }

  /** Has entries expire on time, until the returned function is called. */
  #attend(): () => void {
    this.#audience++;
    this.#expiry.punctual = true;
    return () => {
      this.#audience--;
      this.#expiry.punctual = this.#audience > 0;
    };
  }
}
