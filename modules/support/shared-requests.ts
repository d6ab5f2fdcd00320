/** Is told how some work ended. */
export interface Receiver<TReply> {
  next(reply: TReply): void;
  error(error: unknown): void;
}

/** The work behind a request. */
export interface Job<TReply> {
  /** Starts the work, and returns a function that aborts it. */
  send(receiver: Receiver<TReply>): () => void;
  /** Keeps the reply, before any observer is given it. It is not called for a request that was withdrawn. */
  store?(reply: TReply): void;
}

/** Waits for a request. `job` is the one that was sent, which may be another observer's. */
export interface RequestObserver<TReply, TJob> {
  /** Every observer hears this before the reply is stored, and so before any of them can react to it. */
  beforeReply?(): void;
  onReply(reply: TReply, job: TJob): void;
  onError(error: unknown, job: TJob): void;
}

/** One request, and those who wait for it. It is the `current` one for its key until it ends or is withdrawn. */
class SharedRequest<TReply, TJob extends Job<TReply>> implements Receiver<TReply> {
  declare readonly job: TJob;
  readonly observers = new Set<RequestObserver<TReply, TJob>>();
  readonly #current: Map<string, SharedRequest<TReply, TJob>>;
  readonly #key: string;
  #ended = false;
  #abort?: () => void;

  constructor(current: Map<string, SharedRequest<TReply, TJob>>, key: string, job: TJob) {
    this.job = job;
    this.#current = current;
    this.#key = key;
  }

  send(): void {
    this.#current.set(this.#key, this);
    this.#abort = this.job.send(this);
  }

  leave(observer: RequestObserver<TReply, TJob>): void {
    this.observers.delete(observer);
    if (this.observers.size || this.#ended) return;
    this.#end();
    this.#abort?.();
  }

  next(reply: TReply): void {
    const { job, observers } = this;
    const wanted = this.#end();
    for (const observer of observers) observer.beforeReply?.();
    try {
      if (wanted) job.store?.(reply);
    } finally {
      for (const observer of observers) observer.onReply(reply, job);
    }
  }

  error(error: unknown): void {
    this.#end();
    for (const observer of this.observers) observer.onError(error, this.job);
  }

  /** Returns false if the request had been withdrawn, or had already ended. */
  #end(): boolean {
    this.#ended = true;
    return this.#current.get(this.#key) === this && this.#current.delete(this.#key);
  }
}

/** The requests under way, by key. All who want a key share one, which is aborted when the last of them leaves. */
export class SharedRequests<TReply, TJob extends Job<TReply> = Job<TReply>> {
  readonly #current = new Map<string, SharedRequest<TReply, TJob>>();

  /** The job that an observer of this key would join. */
  get(key: string): TJob | undefined {
    return this.#current.get(key)?.job;
  }

  keys(): string[] {
    return [...this.#current.keys()];
  }

  /** Joins the key's request, or sends `job` if there is none. Returns a function with which to leave. */
  join(key: string, job: TJob, observer: RequestObserver<TReply, TJob>): () => void {
    const existing = this.#current.get(key);
    const request = existing ?? new SharedRequest(this.#current, key, job);
    request.observers.add(observer);
    if (!existing) request.send();
    return () => request.leave(observer);
  }

  /**
   * Gives up on the request for one key, or for all, because its reply would be out of date. Nobody joins
   * it any more and its reply is not stored, but those who are waiting for it still get it.
   */
  withdraw(key?: string): void {
    if (key === undefined) this.#current.clear();
    else this.#current.delete(key);
  }
}

/** Makes a job's `send` from an async function that takes an abort signal. */
export function sendWithSignal<TReply>(load: (signal: AbortSignal) => Promise<TReply>): Job<TReply>['send'] {
  return (receiver) => {
    const controller = new AbortController();
    load(controller.signal).then(
      (reply) => receiver.next(reply),
      (error: unknown) => receiver.error(error),
    );
    return () => controller.abort();
  };
}
