import { ageOf, type Moment, now } from '../../support/clock.ts';
import { isTransient, waitToRetry } from '../../support/retry.ts';
import { fromUtf8 } from '../bytes.ts';
import { HttpTokenError, ServerSentEventResponseError } from '../errors.ts';
import type { StreamCursor } from '../selectors/event-reader.ts';
import { checkEventStream, readEventStream } from '../selectors/event-stream.ts';
import type { ServerSentEvent, SseOptions, SseReconnectOptions } from '../types.ts';
import type { Call } from './call.ts';
import { watchSilence } from './silence.ts';

/** Opens one connection. */
export type Connect = (headers: Record<string, string>) => Promise<Response>;

const LASTING_MS = 30_000;

// A header holds bytes, and the standard has the id in UTF-8.
const toHeader = (id: string): string =>
  Array.from(new TextEncoder().encode(id), (byte) => String.fromCharCode(byte)).join('');

/** Failures that point to a mistake in the setup if they come first, but to the network once a stream has worked. */
function passesOnceOpened(error: unknown): boolean {
  if (error instanceof HttpTokenError) return true;
  // The welcome page of a hotel's network, or a gateway's notice of maintenance.
  const page = error instanceof ServerSentEventResponseError && (error.response as Response);
  return page && page.ok && /^text\/html/i.test(page.headers.get('content-type') ?? '');
}

/** Feeds a call with a stream's events, over as many connections as `reconnect` allows. */
export async function followEvents<TData>(
  call: Call<ServerSentEvent<TData>>,
  connect: Connect,
  options: SseOptions<TData>,
  { delay, maxDelay, maxAttempts, idleTimeout, onStatus }: SseReconnectOptions & { maxAttempts: number },
  { 'last-event-id': callersId = '', ...callersHeaders }: Record<string, string>,
): Promise<void> {
  const firstId = fromUtf8(callersId);
  const cursor: StreamCursor = { id: firstId, attempts: 0 };
  let hasOpened = false;

  while (call.open) {
    const connection = new AbortController();
    let opened: Moment | undefined;
    let failure: unknown;
    try {
      const lastId = cursor.id === firstId ? callersId : toHeader(cursor.id);
      const response = await connect({
        accept: 'text/event-stream',
        'cache-control': 'no-cache',
        ...callersHeaders,
        ...(lastId && { 'last-event-id': lastId }),
      });
      // The standard's way for a server to say that it has no more.
      if (response.status === 204 && options.reconnect) break;
      checkEventStream(response);
      hasOpened = true;
      onStatus?.('open');
      opened = now();
      if (maxAttempts > 0) watchSilence(connection, cursor, idleTimeout);
      const signal = AbortSignal.any([call.signal, connection.signal]);
      await readEventStream(response, options, (event) => call.next(event), signal, cursor);
      connection.signal.throwIfAborted();
    } catch (error) {
      if (!isTransient(error) && !(hasOpened && passesOnceOpened(error))) throw error;
      failure = error;
    } finally {
      connection.abort();
    }
    // A quiet connection that lasted is as good a sign of health as an event.
    const attempts = opened && ageOf(opened) > LASTING_MS ? 0 : cursor.attempts;
    if (attempts >= maxAttempts || !call.open) {
      if (failure) throw failure;
      break;
    }
    cursor.attempts = attempts + 1;
    if (!call.response?.bodyUsed) call.response?.body?.cancel().catch(() => {});
    onStatus?.('reconnecting', failure);
    await waitToRetry(failure, attempts, call.signal, { delay: cursor.retry ?? delay, maxDelay });
  }
  call.complete();
}
