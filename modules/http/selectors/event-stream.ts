import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { ServerSentEventResponseError } from '../errors.ts';
import { answered, networkFailure } from '../failures.ts';
import type { ServerSentEvent, SseSelectorOptions } from '../types.ts';

/** What a stream has said so far that matters to the next connection. */
export interface StreamCursor {
  id?: string;
  retry?: number;
  /** Connections in a row that brought nothing. */
  attempts?: number;
}

function jsonOrText(text: string): unknown {
  try {
    // A failed parse is slow, so text that cannot be JSON is not tried.
    return /^\s*[-\d"[{tfn]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

/**
 * Gives a function that takes a stream's text in pieces of any size. The parser is fed one whole block at
 * a time, because by itself it holds back an event that ends in CR, drops the id of a block without data,
 * and cannot tell which block a `retry` belongs to.
 */
function blockReader(
  onMessage: (message: EventSourceMessage, retry?: number) => void,
  checkSize: (size: number) => void,
  cursor: StreamCursor,
): (text: string | null) => void {
  let message: EventSourceMessage | undefined;
  let retry: number | undefined;
  let unfinished = '';
  let lastCharacter: string | undefined;
  const parser = createParser({
    onEvent(event) {
      message = event;
      cursor.id = event.id ?? cursor.id;
    },
    onRetry(delay) {
      cursor.retry = retry = delay;
    },
  });

  function readBlock(block: string): void {
    checkSize(block.length);
    parser.feed(block);
    if (message) onMessage(message, retry);
    else parser.feed(`data\n${block.trimStart()}`);
    message = retry = undefined;
  }

  return (piece) => {
    // At the end, a half-sent event is lost, but a whole `retry` line in it counts.
    if (piece === null) return parser.feed(unfinished);
    const afterBreak = lastCharacter === '\r' || lastCharacter === '\n';
    let text = lastCharacter === '\r' && piece[0] === '\n' ? piece.slice(1) : piece;
    lastCharacter = piece.at(-1) ?? lastCharacter;
    text = text.replace(/\r\n?/g, '\n');
    let start = 0;
    // Only the new text is searched, which keeps a large event in small pieces linear.
    let end = afterBreak && text[0] === '\n' ? 1 : endOfBlock(text, 0);
    for (; end > 0; end = endOfBlock(text, start)) {
      readBlock(unfinished + text.slice(start, end));
      unfinished = '';
      start = end;
    }
    unfinished += text.slice(start);
    checkSize(unfinished.length);
  };
}

function endOfBlock(text: string, start: number): number {
  const index = text.indexOf('\n\n', start);
  return index < 0 ? 0 : index + 2;
}

/** Throws unless the response is an event stream, and then lets go of its connection. */
export function checkEventStream(response: Response): void {
  const type = response.headers.get('content-type') ?? 'no content type';
  if (response.ok && response.body?.locked === false && /^text\/event-stream\s*(;|$)/i.test(type)) return;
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
  cursor: StreamCursor = {},
): Promise<void> {
  const names = eventFilter && [eventFilter].flat();
  const parse = dataParser ?? (jsonOrText as (text: string) => TData);

  function onMessage({ id, event, data }: EventSourceMessage, retry?: number): void {
    cursor.attempts = 0;
    if (skipHeartbeats && (event ? event === 'heartbeat' || event === 'ping' : !data)) return;
    if (names && !names.includes(event ?? 'message')) return;
    const result: ServerSentEvent<TData> = { data: parse(data) };
    if (id !== undefined) result.id = id;
    if (event) result.event = event;
    if (retry !== undefined) result.retry = retry;
    emit(result);
  }

  function checkSize(size: number): void {
    if (size <= maxEventSize) return;
    throw new ServerSentEventResponseError(
      `${answered(response)} and an event over the limit of ${maxEventSize} characters. Send less, or raise "maxEventSize".`,
      response,
    );
  }

  const feed = blockReader(onMessage, checkSize, cursor);
  const decoder = new TextDecoder();
  const reader = (response.body as ReadableStream<Uint8Array>).getReader();
  const cancel = (): void => void reader.cancel().catch(() => {});
  const dropped = networkFailure(response.url);
  signal.addEventListener('abort', cancel);
  try {
    while (!signal.aborted) {
      const { done, value } = await reader.read().catch(dropped);
      if (done) break;
      feed(decoder.decode(value, { stream: true }));
    }
  } finally {
    signal.removeEventListener('abort', cancel);
    cancel();
    feed(null);
  }
}
