import type { Observable, Observer, Subscription } from 'rxjs';
import { adviceOnTimeOut } from '../../support/open-streams.ts';
import { TimeLimit } from '../../support/time-limit.ts';
import { HttpTokenError } from '../errors.ts';
import type { FetchRequest } from '../types.ts';
import type { ClientHost, ReportEnd } from './host.ts';

/** A body that is handed over unread stays abortable for as long as somebody holds it. */
const unreadBodies = /* @__PURE__ */ new FinalizationRegistry<Call>((call) => call.release());

/**
 * Code passes over a cancellation in silence. So a caller has to be able to tell a time limit from one, and also the
 * departure of its account, unless it is an app that ends with that.
 */
function abortError(cause: unknown, hasEnded?: boolean): unknown {
  const { name, reason, message } = Object(cause) as Error & { reason?: string };
  if (name === 'TimeoutError') return cause;
  if (reason === 'account-changed' && !hasEnded) return new HttpTokenError(message, { cause });
  return Object.assign(new DOMException('The request was aborted.', 'AbortError'), { cause });
}

/** One call from start to end. It settles once, and at once on an abort, whatever it was waiting for. */
export class Call<T = unknown> {
  declare readonly kind: 'request' | 'stream';
  /** The latest response. It is dropped at the end, so that a call does not keep its body alive. */
  response?: Response;
  readonly #controller = new AbortController();
  readonly #siblings: Set<Call>;
  readonly #host?: ClientHost;
  readonly #callerSignal?: AbortSignal | null;
  #observer?: Observer<unknown>;
  #emitted = false;
  #selection?: Subscription;
  #reportEnd?: ReportEnd;
  #limit?: TimeLimit;

  constructor(
    kind: Call['kind'],
    observer: Observer<T>,
    siblings: Set<Call>,
    host?: ClientHost,
    signal?: AbortSignal | null,
  ) {
    this.kind = kind;
    this.#observer = observer as Observer<unknown>;
    this.#siblings = siblings.add(this);
    this.#host = host;
    this.#callerSignal = signal;
    host?.calls.add(this);
    signal?.addEventListener('abort', this);
    if (signal?.aborted || host?.disposed()) this.abort();
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get open(): boolean {
    return !!this.#observer;
  }

  /** Tells the monitor of the first request. A stream's later connections are the same call. */
  begin(request: FetchRequest): void {
    this.#reportEnd ??= this.#host?.report(request, this.kind);
  }

  /**
   * Starts the clock, or starts it again for another try. When it runs out, a request is aborted. A stream may
   * connect again, so there only the signal that this gives is.
   */
  limit(timeout: number, url: string): AbortSignal | undefined {
    const connection = this.kind === 'stream' ? new AbortController() : undefined;
    const expire = (): void =>
      (connection ?? this).abort(
        new DOMException(
          `${url} did not answer within ${timeout} ms. ${adviceOnTimeOut('Check the server.')}`,
          'TimeoutError',
        ),
      );
    this.#limit?.stop();
    this.#limit = new TimeLimit(expire);
    this.#limit.start(timeout);
    return connection?.signal;
  }

  /** Stops the clock: between two tries, where the user may have to sign in, and once a stream has its answer. */
  pauseLimit(): void {
    this.#limit?.stop();
  }

  /** Passes on what a selector's stream emits. */
  follow(source: Observable<T>): void {
    const selection = source.subscribe(this as Observer<T>);
    if (this.open) this.#selection = selection;
    else selection.unsubscribe();
  }

  /** Passes on what a selector's iterator yields. */
  async drain(source: AsyncIterable<T>): Promise<void> {
    for await (const value of source) {
      this.next(value);
      if (!this.open) return;
    }
    this.complete();
  }

  next(value: T): void {
    this.#emitted = true;
    this.#observer?.next(value);
  }

  /** Ends the call, and only then gives its last value, so that whoever gets it finds nothing open. */
  resolve(value: T): void {
    const observer = this.#end();
    observer?.next(value);
    observer?.complete();
  }

  complete(): void {
    this.#end()?.complete();
  }

  error(error: unknown): void {
    this.#end(error)?.error(error);
  }

  abort(reason: unknown = this.#callerSignal?.reason): void {
    const hasEnded = this.#host?.disposed();
    const error = abortError(reason, hasEnded);
    this.#controller.abort(error);
    // A stream outliving its app is the usual case, and no failure.
    if (this.kind === 'stream' && hasEnded) this.complete();
    else this.error(error);
    this.release();
  }

  /** The caller has lost interest. A response that it was given unread is its own to finish. */
  unsubscribe(): void {
    if (!this.open) return;
    if (!this.#emitted || this.kind === 'stream' || this.response?.bodyUsed) this.#controller.abort();
    this.#end();
  }

  handleEvent(): void {
    this.abort();
  }

  release(): void {
    this.#siblings.delete(this);
    this.#host?.calls.delete(this);
    this.#callerSignal?.removeEventListener('abort', this);
  }

  #end(error?: unknown): Observer<unknown> | undefined {
    const observer = this.#observer;
    if (!observer) return undefined;
    this.#observer = undefined;
    this.#limit?.stop();
    const body = this.response?.bodyUsed === false && this.response.body;
    if (body) unreadBodies.register(body, this);
    else this.release();
    this.#selection?.unsubscribe();
    this.#reportEnd?.(this.response?.status, error);
    this.response = this.#selection = undefined;
    return observer;
  }
}
