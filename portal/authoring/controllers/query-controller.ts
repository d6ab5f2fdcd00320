import type { ReactiveControllerHost } from 'lit';
import type { Observable } from 'rxjs';

interface QueryLike<TValue, TArgs> {
  persistentQuery(args: TArgs): Observable<{ value: TValue }>;
  generateCacheKey(args: TArgs): string;
  invalidate(args: TArgs): void;
  onInvalidate(listener: (event: { detail: { item?: { args: TArgs } } }) => void): () => void;
}

interface ModelLike<TValue, TArgs> {
  query(
    params?: TArgs,
  ): Observable<{ data?: TValue; error?: unknown; isFetching: boolean; isLoading: boolean }>;
  readonly storeHandler: { invalidateByKey(params?: TArgs): void };
}

/** A `Query` or a `ReactiveQueryModel`. */
export type QuerySource<TValue, TArgs> = QueryLike<TValue, TArgs> | ModelLike<TValue, TArgs>;

export type QueryStatus = 'idle' | 'loading' | 'ready' | 'error';

interface State<TValue> {
  status: QueryStatus;
  value?: TValue;
  error?: unknown;
}

/** Only the source knows which arguments are the same. A model's method for that is protected. */
function keyOf<TArgs>(source: QuerySource<unknown, TArgs>, args: TArgs): string {
  return 'persistentQuery' in source
    ? source.generateCacheKey(args)
    : (source as unknown as { getHashedKey(params: TArgs): string }).getHashedKey(args);
}

/** The data of a query for the host's present arguments, and never that of earlier ones. */
export class QueryController<TValue, TArgs = void> {
  readonly #host: ReactiveControllerHost;
  readonly #getSource: () => QuerySource<TValue, TArgs> | undefined;
  readonly #getArgs?: () => TArgs | undefined;
  #connected = false;
  #run?: { source: QuerySource<TValue, TArgs>; args: TArgs; key: string };
  #stop?: () => void;
  #state: State<TValue> = { status: 'idle' };

  /**
   * `source` may be a function that gives the same query each time, for one that needs the host's
   * modules. While `args` gives `undefined`, nothing is fetched. Leave it out if there are no arguments.
   */
  constructor(
    host: ReactiveControllerHost,
    source: QuerySource<TValue, TArgs> | (() => QuerySource<TValue, TArgs> | undefined),
    args?: () => NoInfer<TArgs> | undefined,
  ) {
    this.#host = host;
    this.#getSource = typeof source === 'function' ? source : () => source;
    this.#getArgs = args;
    host.addController({
      hostConnected: () => {
        this.#connected = true;
        host.requestUpdate();
      },
      hostUpdate: () => void this.#sync(),
      hostDisconnected: () => {
        this.#connected = false;
        this.#sync();
      },
    });
  }

  /** It stays through a refresh, also one that fails, and is gone as soon as the arguments change. */
  get value(): TValue | undefined {
    return this.#sync().value;
  }

  get error(): unknown {
    return this.#sync().error;
  }

  /** `loading` means that there is nothing to show yet. */
  get status(): QueryStatus {
    return this.#sync().status;
  }

  /** Fetches again for the present arguments, as for a "Try again" button. */
  refresh(): void {
    this.#sync();
    if (!this.#run) return;
    const { source, args } = this.#run;
    if (!('persistentQuery' in source)) return source.storeHandler.invalidateByKey(args);
    this.#stop?.();
    source.invalidate(args);
    this.#start(this.#state.value);
  }

  /** Every getter goes through here, since `willUpdate` and event handlers run before `hostUpdate`. */
  #sync(): State<TValue> {
    const args = (this.#connected ? this.#getArgs?.() : undefined) as TArgs;
    const source = this.#connected && (args !== undefined || !this.#getArgs) ? this.#getSource() : undefined;
    const run = source && { source, args, key: keyOf(source, args) };
    if (source !== this.#run?.source || run?.key !== this.#run?.key) {
      this.#run = run;
      this.#start();
    }
    return this.#state;
  }

  /** `kept` is shown until the source answers. */
  #start(kept?: TValue): void {
    this.#stop?.();
    this.#stop = undefined;
    if (!this.#run) return this.#set({ status: 'idle' });
    const { source, args, key } = this.#run;
    const fail = (error: unknown): void => this.#set({ status: 'error', value: this.#state.value, error });
    this.#set({ status: kept === undefined ? 'loading' : 'ready', value: kept });

    if ('persistentQuery' in source) {
      const subscription = source
        .persistentQuery(args)
        .subscribe({ next: ({ value }) => this.#set({ status: 'ready', value }), error: fail });
      // A Query only marks the entry as stale, whereas a model fetches again for its observers.
      const stopListening = source.onInvalidate(({ detail: { item } }) => {
        if (!item || keyOf(source, item.args) === key) this.#start(this.#state.value);
      });
      this.#stop = () => {
        stopListening();
        subscription.unsubscribe();
      };
    } else {
      const subscription = source.query(args).subscribe({
        next: ({ data: value, error, isLoading, isFetching }) => {
          const waiting = isLoading || (isFetching && value === undefined);
          if (error !== undefined && !isFetching) this.#set({ status: 'error', value, error });
          else this.#set({ status: waiting ? 'loading' : 'ready', value });
        },
        error: fail,
      });
      this.#stop = () => subscription.unsubscribe();
    }
  }

  #set(state: State<TValue>): void {
    this.#state = state;
    if ((this.#host as Partial<Node>).isConnected !== false) this.#host.requestUpdate();
  }
}
