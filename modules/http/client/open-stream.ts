import type { ServerSentEvent, SseOptions } from '../types.ts';
import type { Call } from './call.ts';
import { type Connect, followEvents } from './follow-events.ts';

/** Runs a stream to its end. */
export async function openStream<TData>(
  call: Call<ServerSentEvent<TData>>,
  connect: Connect,
  options: SseOptions<TData>,
  headers: Record<string, string>,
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
    await followEvents(call, connect, options, settings, headers);
  } finally {
    abortSignal?.removeEventListener('abort', close);
  }
}
