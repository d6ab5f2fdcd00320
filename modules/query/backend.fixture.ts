import type { Observable, Subscription } from 'rxjs';

export interface HeldRequest<TData, TArgs> {
  args: TArgs;
  signal: AbortSignal;
  resolve(value: TData): void;
  reject(error: unknown): void;
}

/** Lets every pending promise callback run. It uses no timeout, so it also works under fake timers. */
export function flush(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** A fetch function whose requests wait until the test answers them. */
export class Backend<TData = string, TArgs = string> {
  readonly requests: HeldRequest<TData, TArgs>[] = [];

  readonly fn = (args: TArgs, signal: AbortSignal): Promise<TData> =>
    new Promise((resolve, reject) => void this.requests.push({ args, signal, resolve, reject }));

  get asked(): TArgs[] {
    return this.requests.map((request) => request.args);
  }

  request(index: number): HeldRequest<TData, TArgs> {
    const request = this.requests[index];
    if (!request) throw new Error(`Request ${index} was never made.`);
    return request;
  }

  reply(index: number, value: TData): Promise<void> {
    this.request(index).resolve(value);
    return flush();
  }

  fail(index: number, error: unknown): Promise<void> {
    this.request(index).reject(error);
    return flush();
  }
}

/** Subscribes to a stream and keeps all that it does. */
export class Recording<T> {
  readonly values: T[] = [];
  readonly subscription: Subscription;
  error: unknown;
  completed = false;

  constructor(source: Observable<T>) {
    this.subscription = source.subscribe({
      next: (value) => this.values.push(value),
      error: (error) => (this.error = error),
      complete: () => (this.completed = true),
    });
  }

  get last(): T | undefined {
    return this.values.at(-1);
  }

  pluck<TKey extends keyof T>(key: TKey): T[TKey][] {
    return this.values.map((value) => value[key]);
  }
}

/** What a promise rejects with. */
export function failureOf(promise: Promise<unknown>): Promise<unknown> {
  return promise.then(
    () => new Error('The promise was expected to reject.'),
    (error: unknown) => error,
  );
}

/** The timers that would keep this process alive. */
export function timerCount(): number {
  return process.getActiveResourcesInfo().filter((resource) => resource === 'Timeout').length;
}
