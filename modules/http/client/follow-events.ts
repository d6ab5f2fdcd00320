import { HttpNetworkError, HttpTokenError } from '../errors.ts';
import type { StreamCursor } from '../selectors/block-reader.ts';
import { checkEventStream, readEventStream } from '../selectors/event-stream.ts';
import type { ServerSentEvent, SseOptions } from '../types.ts';
import type { Call } from './call.ts';

const LASTING_MS = 30_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, Math.min(milliseconds, LONGEST_TIMER_MS));
    signal.addEventListener('abort', wake);
  });
}

/** Feeds a call with a stream's events, over as many connections as `reconnect` allows. */
export async function followEvents<TData>(
  call: Call<ServerSentEvent<TData>>,
  connect: (headers: Record<string, string>) => Promise<Response>,
  options: SseOptions<TData>,
): Promise<void> {
  const { reconnect } = options;
  const {
    delay = 1000,
    maxDelay = 30_000,
    maxAttempts = reconnect ? Infinity : 0,
    onStatus,
  } = typeof reconnect === 'object' ? reconnect : {};
  const cursor: StreamCursor = { attempts: 0 };
  let hasOpened = false;

  while (call.open) {
    let status = 0;
    let openedAt = Infinity;
    let failure: unknown;
    try {
      // A header holds bytes, and the standard has the id in UTF-8.
      const id = cursor.id && String.fromCharCode(...new TextEncoder().encode(cursor.id));
      const response = await connect(id ? { 'last-event-id': id } : {});
      status = response.status;
      // The standard's way for a server to say that it has no more.
      if (status === 204 && reconnect) break;
      checkEventStream(response);
      hasOpened = true;
      onStatus?.('open');
      openedAt = Date.now();
      const emit = (event: ServerSentEvent<TData>): void => call.next(event);
      await readEventStream(response, options, emit, call.signal, reconnect ? cursor : undefined);
    } catch (error) {
      // Renewing a token also fails while the network is down, but a first failure is more likely the setup.
      const passing =
        error instanceof HttpNetworkError ||
        (error instanceof HttpTokenError && hasOpened) ||
        status >= 500 ||
        status === 408 ||
        status === 429;
      if (!passing) throw error;
      failure = error;
    }
    // A quiet connection that lasted is as good a sign of health as an event.
    const attempts = Date.now() - openedAt > LASTING_MS ? 0 : cursor.attempts;
    if (attempts >= maxAttempts || !call.open) {
      if (failure) throw failure;
      break;
    }
    cursor.attempts = attempts + 1;
    if (!call.response?.bodyUsed) call.response?.body?.cancel().catch(() => {});
    const first = cursor.retry ?? delay;
    const wait = Math.min((first || 1) * 2 ** attempts, Math.max(first, maxDelay));
    onStatus?.('reconnecting', failure);
    // The spread keeps the clients of a restarted server from all coming back at once.
    if (call.open) await pause(wait * (1 + Math.random() / 4), call.signal);
  }
  call.complete();
}
