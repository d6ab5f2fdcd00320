import type { ReactiveControllerHost } from 'lit';
import type { Observable } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import type { QueryModelCallConfigs } from '../../../modules/model/index.ts';
import { inMicrotask } from '../../../modules/support/async.ts';
import { snapshot } from '../../../modules/support/snapshot.ts';
import { onPageAccount, pageTenure } from '../../../modules/support/tenure.ts';
import { contextIdOf, watchContext } from '../query-observer/context-watch.ts';
import { followModel, type ModelResponse } from '../query-observer/follow-model.ts';
import { followQuery } from '../query-observer/follow-query.ts';
import { QueryObserver } from '../query-observer/observer.ts';
import type {
  Follow,
  ObservedState,
  ObserverOptions,
  QueryLike,
  QueryStatus,
} from '../query-observer/types.ts';
import { type ControllerHost, withModules } from './with-modules.ts';

interface ModelLike<TValue, TArgs> {
  query(params?: TArgs, configs?: QueryModelCallConfigs): Observable<ModelResponse<TValue>>;
  readonly storeHandler: { invalidateByKey(params?: TArgs): void };
}

/** A `Query` or a `ReactiveQueryModel`. */
export type QuerySource<TValue, TArgs> = QueryLike<TValue, TArgs> | ModelLike<TValue, TArgs>;

/** What a controller follows. A change of any member starts it afresh. */
interface Target<TValue, TArgs> {
  source: QuerySource<TValue, TArgs>;
  key: string;
  tenure: number;
}

const IDLE: ObservedState<never> = { status: 'idle', isFetching: false };

/** Only the source knows which arguments are the same. A model's method for that is protected. */
function keyOf<TValue, TArgs>(source: QuerySource<TValue, TArgs>, args: TArgs): string {
  return 'persistentQuery' in source
    ? source.generateCacheKey(args)
    : (source as unknown as { getHashedKey(params: TArgs): string }).getHashedKey(args);
}

function follow<TValue, TArgs>(
  source: QuerySource<TValue, TArgs>,
  args: TArgs,
): Follow<ObservedState<TValue>> {
  if ('persistentQuery' in source) return followQuery(source, args);
  return followModel(
    (configs) => source.query(args, configs),
    () => source.storeHandler.invalidateByKey(args),
  );
}

/**
 * The data of a query for the host's present arguments and the present account.
 *
 * @example
 * readonly #context = new ContextController(this);
 * readonly #orders = new QueryController(this, ordersQuery, () => this.#context.value?.id);
 * render() {
 *   return this.#orders.value?.map((order) => html`<li>${order.title}</li>`);
 * }
 */
export class QueryController<TValue, TArgs = void> {
  readonly #host: ReactiveControllerHost & { isConnected?: boolean };
  readonly #getSource: () => QuerySource<TValue, TArgs> | undefined;
  readonly #getArgs?: () => TArgs | undefined;
  readonly #options?: ObserverOptions;
  #connected = false;
  #target?: Target<TValue, TArgs>;
  #leaveTenure?: () => void;
  #observer?: QueryObserver<ObservedState<TValue>>;
  #state: ObservedState<TValue> = IDLE;
  /** What `keepPrevious` shows during the first load of the present arguments. */
  #previous?: TValue;
  /** True if the context has changed since the present arguments were taken. Their data is then not kept. */
  #hasContextChanged = false;
  #context?: AppModules['context'];
  #contextId?: string;

  /**
   * `source` may be a function that gives the same query each time, for one that needs the host's
   * modules. While `args` gives `undefined`, nothing is fetched. Leave it out if there are no arguments.
   */
  constructor(
    host: ReactiveControllerHost,
    source: QuerySource<TValue, TArgs> | (() => QuerySource<TValue, TArgs> | undefined),
    args?: () => NoInfer<TArgs> | undefined,
    options?: ObserverOptions,
  ) {
    this.#host = host;
    this.#getSource = typeof source === 'function' ? source : () => source;
    this.#getArgs = args;
    this.#options = options;
    host.addController({
      hostConnected: () => {
        this.#connected = true;
        this.#observer?.resume();
        host.requestUpdate();
      },
      hostUpdate: () => void this.#sync(),
      hostDisconnected: () => this.#onDisconnected(),
    });
    if (options?.keepPrevious && 'dispatchEvent' in host) {
      withModules(host as ControllerHost, ({ context }) => {
        this.#context = context;
        return watchContext(context, () => this.#checkContext());
      });
    }
  }

  /**
   * The data. It stays through a refresh, also one that fails. Without `keepPrevious`, it is gone as soon as the
   * arguments change.
   */
  get value(): TValue | undefined {
    return this.#sync().value;
  }

  /** Why the last fetch failed. */
  get error(): unknown {
    return this.#sync().error;
  }

  /** `idle` while there are no arguments, and `loading` while there is nothing to show yet. */
  get status(): QueryStatus {
    return this.#sync().status;
  }

  /** True while a fetch is under way, also when there is a value to show meanwhile. */
  get isFetching(): boolean {
    return this.#sync().isFetching;
  }

  /**
   * True while `keepPrevious` shows the data of earlier arguments.
   *
   * @example
   * html`<ul aria-busy=${this.#orders.isPrevious}>${this.#orders.value?.map(row)}</ul>`;
   */
  get isPrevious(): boolean {
    this.#sync();
    return this.#previous !== undefined;
  }

  /** Fetches again for the present arguments, as for a "Try again" button. */
  refresh(): void {
    this.#sync();
    if (this.#connected) this.#observer?.refresh();
  }

  /** A host that is moved in the page leaves and comes back at once, and must not fetch again for that. */
  #onDisconnected(): void {
    this.#connected = false;
    // After a move in one step, such as `append`, the host is already in its new place.
    if (!this.#host.isConnected) this.#observer?.pause();
    inMicrotask(() => {
      if (!this.#connected) this.#stop();
    });
  }

  /** Every getter goes through here, since `willUpdate` and event handlers run before `hostUpdate`. */
  #sync(): ObservedState<TValue> {
    if (!this.#connected) return IDLE;
    const args = this.#getArgs?.() as TArgs;
    const awaitsArgs = !!this.#getArgs && args === undefined;
    const source = awaitsArgs ? undefined : this.#getSource();
    const target = source && { source, key: keyOf(source, args), tenure: pageTenure() };
    const isSameSource = source === this.#target?.source && target?.tenure === this.#target?.tenure;
    this.#checkContext();
    if (!isSameSource || target?.key !== this.#target?.key) {
      const keeps = this.#options?.keepPrevious && isSameSource && !this.#hasContextChanged;
      const previous = keeps ? this.#shown().value : undefined;
      this.#stop();
      if (target) this.#start(target, snapshot(args), previous);
    }
    return this.#shown();
  }

  #shown(): ObservedState<TValue> {
    const value = this.#previous;
    return value === undefined ? this.#state : { ...this.#state, status: 'ready', value };
  }

  #checkContext(): void {
    const id = contextIdOf(this.#context);
    if (id === this.#contextId) return;
    this.#contextId = id;
    this.#hasContextChanged = true;
    this.#show(this.#state);
  }

  #start(target: Target<TValue, TArgs>, args: TArgs, previous?: TValue): void {
    this.#target = target;
    this.#previous = previous;
    this.#hasContextChanged = false;
    // The next render starts again, by when the host has heard of the account too and may have other arguments.
    this.#leaveTenure = onPageAccount(() => target.tenure === pageTenure() || this.#stop());
    this.#observer = new QueryObserver(follow(target.source, args), (state, isFirstLoad) =>
      this.#show(state, isFirstLoad),
    );
    this.#observer.refetchOn(this.#options);
  }

  #stop(): void {
    this.#leaveTenure?.();
    this.#observer?.stop();
    this.#observer = undefined;
    this.#target = undefined;
    this.#show(IDLE);
  }

  #show(state: ObservedState<TValue>, keepsPrevious?: boolean): void {
    this.#state = state;
    if (!keepsPrevious) this.#previous = undefined;
    // A disconnected host has no modules, so it must not be asked to render.
    if (this.#connected) this.#host.requestUpdate();
  }
}
