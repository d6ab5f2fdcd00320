import type { Observable, ObservableInput } from 'rxjs';

/** Fetches one value. Of a stream, the first emission counts. */
export type QueryFn<TData = unknown, TArgs = unknown> = (
  args: TArgs,
  signal: AbortSignal,
) => ObservableInput<TData>;

export interface RetryOptions {
  /** Tries after the first failure. None by default. */
  count?: number;
  /** Another name for `count`. */
  attempts?: number;
  /** Milliseconds between tries, or a function whose result emits when it is time, and fails to give up. */
  delay?: number | ((error: unknown) => ObservableInput<unknown>);
}

export interface QueryClientCtorOptions {
  retry?: RetryOptions;
}

export interface QueryClientOptions extends QueryClientCtorOptions {
  signal?: AbortSignal;
}

export interface QueryClientRequest<TArgs = unknown> {
  transaction: string;
  args: TArgs;
  created: number;
  /** What each failed try threw. */
  errors: unknown[];
}

export interface QueryClientResult<TData = unknown, TArgs = unknown> extends QueryClientRequest<TArgs> {
  status: 'complete';
  value: TData;
  completed: number;
}

/** A request under way. It replays its outcome, and is canceled when its last subscriber leaves. */
export interface QueryClientJob<TData = unknown, TArgs = unknown>
  extends Observable<QueryClientResult<TData, TArgs>> {
  readonly transaction: string;
  cancel(reason?: string): void;
}
