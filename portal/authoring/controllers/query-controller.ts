import type { ReactiveControllerHost } from 'lit';
import type { Observable, Unsubscribable } from 'rxjs';

interface QueryLike<TValue, TArgs> {
  persistentQuery(args: TArgs): Observable<{ value: TValue }>;
  generateCacheKey(args: TArgs): string;
  invalidate(args: TArgs): void;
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

/** The data of a query for the host's present arguments, and never that of earlier ones. */
export class QueryController<TValue, TArgs = void> {
  readonly #host: ReactiveControllerHost;
  readonly #getSource: () => QuerySource<TValue, TArgs> | undefined;
  readonly #getArgs?: () => TArgs | undefined;
  #connected = false;
  #run?: { source: QuerySource<TValue, TArgs>; args: TArgs; key: string };
  #subscription?: Unsubscribable;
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
    const { value } = this.#sync();
    if (!this.#run) return;
    const { source, args } = this.#run;
    if ('persistentQuery' in source) {
      this.#subscription?.unsubscribe();
      source.invalidate(args);
      this.#set({ status: value === undefined ? 'loading' : 'ready', value });
      this.#subscribe(source, args);
    } else {
      source.storeHandler.invalidateByKey(args);
    }
  }

  /** Every getter goes through here, since `willUpdate` and event handlers run before `hostUpdate`. */
  #sync(): State<TValue> {
    const args = (this.#connected ? this.#getArgs?.() : undefined) as TArgs;
    const source = this.#connected && (args !== undefined || !this.#getArgs) ? this.#getSource() : undefined;
    const key =
      source && ('persistentQuery' in source ? source.generateCacheKey(args) : JSON.stringify(args));
    if (source !== this.#run?.source || key !== this.#run?.key) {
      this.#subscription?.unsubscribe();
      this.#run = source && { source, args, key: key as string };
      this.#set({ status: source ? 'loading' : 'idle' });
      if (source) this.#subscribe(source, args);
    }
    return this.#state;
  }

  #subscribe(source: QuerySource<TValue, TArgs>, args: TArgs): void {
    const fail = (error: unknown): void => this.#set({ status: 'error', value: this.#state.value, error });
    this.#subscription =
      'persistentQuery' in source
        ? source.persistentQuery(args).subscribe({
            next: ({ value }) => this.#set({ status: 'ready', value }),
            error: fail,
          })
        : source.query(args).subscribe({
            next: ({ data: value, error, isLoading, isFetching }) => {
              const waiting = isLoading || (isFetching && value === undefined);
              if (error !== undefined && !isFetching) this.#set({ status: 'error', value, error });
              else this.#set({ status: waiting ? 'loading' : 'ready', value });
            },
            error: fail,
          });
  }

  #set(state: State<TValue>): void {
    this.#state = state;
    this.#host.requestUpdate();
  }
}
