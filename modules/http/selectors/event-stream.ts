import { now } from '../../support/clock.ts';
import { OPEN_STREAMS } from '../../support/open-streams.ts';
import { ServerSentEventResponseError } from '../errors.ts';
import { answered, networkFailure } from '../failures.ts';
import type { ServerSentEvent, SseSelectorOptions } from '../types.ts';
import { type Block, eventReader, type StreamCursor } from './event-reader.ts';

function jsonOrText(text: string): unknown {
  try {
    // A failed parse is slow, so text that cannot be JSON is not tried.
    return text[0] === '{' || /^\s*[-\d"[{tfn]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

/** The type of a response. Of several, as a proxy that adds its own leaves, the Fetch standard takes the last. */
function mediaType(header: string): string | undefined {
  const types = header
    .replace(/"(?:\\.|[^"\\])*"/g, '')
    .matchAll(/(?:^|,)\s*([\w.+-]+\/[\w.+-]+)\s*(?=[;,]|$)/g);
  return [...types].at(-1)?.[1]?.toLowerCase();
}

/** Throws unless the response is an event stream, and then lets go of its connection. */
export function checkEventStream(response: Response): void {
  const type = response.headers.get('content-type') ?? 'no content type';
  if (response.ok && response.body?.locked === false && mediaType(type) === 'text/event-stream') return;
  // An error's body is left for the caller to read; anything else could be endless.
  if (response.ok) response.body?.cancel().catch(() => {});
  throw new ServerSentEventResponseError(
    `${answered(response)} and ${type}, not with a readable text/event-stream. Check the address and your access.`,
    response,
  );
}

/** Emits the events of a checked response until it ends or `signal` aborts. */
export async function readEventStream<TData>(
  response: Response,
  { eventFilter, skipHeartbeats, dataParser, maxEventSize = 16_000_000 }: SseSelectorOptions<TData>,
  emit: (event: ServerSentEvent<TData>) => void,
  signal: AbortSignal,
  cursor: StreamCursor = { id: '', attempts: 0 },
): Promise<void> {
  const names = eventFilter && [eventFilter].flat();
  const parse = dataParser ?? (jsonOrText as (text: string) => TData);

  function onEvent({ id, event, retry }: Block, data: string): void {
    if (skipHeartbeats && (event ? event === 'heartbeat' || event === 'ping' : !data)) return;
    if (names && !names.includes(event || 'message')) return;
    const result: ServerSentEvent<TData> = { data: parse(data) };
    if (id !== undefined) result.id = id;
    if (event) result.event = event;
    if (retry !== undefined) result.retry = retry;
    // Hidden, so that an event stays equal to the fields that the server sent for it.
    emit(Object.defineProperty(result, 'lastEventId', { value: cursor.id }));
  }

  function checkSize(characters: number): void {
    if (characters <= maxEventSize) return;
    throw new ServerSentEventResponseError(
      `${answered(response)} and an event over the limit of ${maxEventSize} characters. Raise "maxEventSize".`,
      response,
    );
  }

  const feed = eventReader(onEvent, checkSize, cursor);
  const decoder = new TextDecoder();
  const reader = (response.body as ReadableStream<Uint8Array>).getReader();
  const cancel = (): void => void reader.cancel().catch(() => {});
  const dropped = networkFailure(response.url);
  signal.addEventListener('abort', cancel);
  const open = OPEN_STREAMS.get(globalThis)?.add(response);
  try {
    while (!signal.aborted) {
      const { done, value } = await reader.read().catch(dropped);
      if (done) break;
      cursor.heard = now();
      feed(decoder.decode(value, { stream: true }));
    }
  } finally {
    signal.removeEventListener('abort', cancel);
    cancel();
    open?.delete(response);
  }
}
