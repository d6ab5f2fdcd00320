import { isTransient, waitToRetry } from '../../support/retry.ts';
import { loadStreamReader } from '../parts.ts';
import type { ServerSentEvent, SseOptions } from '../types.ts';
import type { Call } from './call.ts';
import type { Connect } from './follow-events.ts';

/** Runs a stream to its end. With `reconnect`, a reader that fails to download counts as a failed connection. */
export async function openStream<TData>(
  call: Call<ServerSentEvent<TData>>,
  connect: Connect,
  options: SseOptions<TData>,
  lastEventId = '',
): Promise<void> {
  const { reconnect, abortSignal } = options;
  const given = typeof reconnect === 'object' ? reconnect : {};
  const settings = { ...given, maxAttempts: given.maxAttempts ?? (reconnect ? Infinity : 0) };
  const close = (): void => {
    // The caller hears a completion, and the abort then only closes the connection.
    call.complete();
    call.abort();
  };
  if (abortSignal?.aborted) close();
  abortSignal?.addEventListener('abort', close);
  try {
    for (let attempts = 0; call.open; attempts++) {
      const reader = await loadStreamReader().catch(async (error: unknown) => {
        if (attempts >= settings.maxAttempts || !isTransient(error) || !call.open) throw error;
        settings.onStatus?.('reconnecting', error);
        await waitToRetry(error, attempts, call.signal, settings);
      });
      await reader?.followEvents(call, connect, options, settings, lastEventId);
    }
  } finally {
    abortSignal?.removeEventListener('abort', close);
  }
}
