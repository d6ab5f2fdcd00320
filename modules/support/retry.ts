/** The longest wait that `setTimeout` takes. It runs a longer one at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** What the rule reads of an error. It goes by shape, since the error may be another module's or copy's. */
interface Failure {
  name?: string;
  /** An error's own word on whether it may pass, which settles the matter. */
  transient?: boolean;
  reason?: unknown;
  response?: Partial<Response>;
}

export interface BackOff {
  /** The first wait in milliseconds. Default: 1,000. */
  delay?: number;
  /** The wait doubles up to this. Default: 30,000. */
  maxDelay?: number;
}

/** For a failure that is on show with a button. The user gets time to read it before it changes. */
export const UNHURRIED: BackOff = { delay: 5000 };

/** An error, its cause, the cause of that, and so on. */
export function causesOf(error: unknown): object[] {
  const causes: object[] = [];
  for (
    let link = error;
    link && typeof link === 'object' && !causes.includes(link);
    link = (link as Error).cause
  ) {
    causes.push(link);
  }
  return causes;
}

/**
 * Whether the same request may succeed later with nothing changed: after a lost connection, a time-out, or
 * the status 408, 429 or 5xx. The outermost cause that has something to say decides.
 */
export function isTransient(error: unknown): boolean {
  for (const { transient, name, reason, response } of causesOf(error) as Failure[]) {
    if (transient !== undefined) return transient;
    if (name === 'HttpNetworkError' || name === 'TimeoutError') return true;
    if (reason === 'needs-reload') return false;
    if (reason === 'unreachable' || reason === 'timeout') return true;
    const status = response?.status;
    if (status) return status === 408 || status === 429 || status >= 500;
  }
  return false;
}

/** Whether only a reload of the page can get past a failure. */
export function needsReload(error: unknown): boolean {
  return (causesOf(error) as Failure[]).some(({ reason }) => reason === 'needs-reload');
}

/** The milliseconds that a server asked for in `Retry-After`, as seconds or as a date. Otherwise 0. */
function retryAfter(error: unknown): number {
  const headers = (causesOf(error) as Failure[]).find(({ response }) => response)?.response?.headers;
  const value = headers?.get?.('retry-after') ?? '';
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  // A date is measured against the server's clock, since this machine's may be wrong.
  const now = Date.parse(headers?.get?.('date') ?? '') || Date.now();
  return /^[a-z]{3}/i.test(value) ? Math.max(Date.parse(value) - now, 0) || 0 : 0;
}

/** How long to wait after a failure that `earlierFailures` others came straight before. */
export function retryDelay(
  error: unknown,
  earlierFailures: number,
  { delay = 1000, maxDelay = 30_000 }: BackOff = {},
): number {
  const doubled = Math.min((delay || 1) * 2 ** earlierFailures, Math.max(delay, maxDelay));
  // The spread keeps the clients of a restarted server from all coming back at once.
  return Math.min(Math.max(doubled, retryAfter(error)) * (1 + Math.random() / 4), LONGEST_TIMER_MS);
}

/**
 * Waits for `retryDelay`, or until the signal aborts. The return of the network cuts the wait short, unless
 * it was the server that asked for it.
 */
export function waitToRetry(
  error: unknown,
  earlierFailures: number,
  signal?: AbortSignal,
  backOff?: BackOff,
): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      globalThis.removeEventListener?.('online', wake);
      resolve();
    };
    const timer = setTimeout(wake, retryDelay(error, earlierFailures, backOff));
    signal?.addEventListener('abort', wake);
    if (!retryAfter(error)) globalThis.addEventListener?.('online', wake);
    if (signal?.aborted) wake();
  });
}

/**
 * Runs `work` until it succeeds, fails for good, or the signal aborts. `onFailure` hears of each failure that
 * will be tried again, so that the user can be told meanwhile.
 */
export async function keepTrying<T>(
  work: () => Promise<T>,
  signal: AbortSignal,
  onFailure?: (error: unknown) => void,
  backOff?: BackOff,
): Promise<T> {
  for (let failures = 0; ; failures++) {
    signal.throwIfAborted();
    try {
      return await work();
    } catch (error) {
      if (signal.aborted || !isTransient(error)) throw error;
      onFailure?.(error);
      await waitToRetry(error, failures, signal, backOff);
    }
  }
}
