import type { Moment } from '../../support/clock.ts';

/** What a stream has said so far that matters beyond one event. */
export interface StreamCursor {
  /** The standard's last event ID: that of the latest whole block that had one. */
  id: string;
  retry?: number;
  /** Reconnections since the last event. */
  attempts: number;
  /** When the latest bytes came, of an event or not. */
  heard?: Moment;
}

/** The fields between two blank lines. */
export interface Block {
  id?: string;
  event?: string;
  data?: string;
  retry?: number;
}

/**
 * Gives a function that takes an event stream's text in pieces of any size, and reads it as the HTML standard says.
 * The usual library for this would hold back an event that ends in CR, drop the id of a block without data, and not
 * tell which block a `retry` belongs to.
 */
export function eventReader(
  onEvent: (block: Block, data: string) => void,
  checkSize: (characters: number) => void,
  cursor: StreamCursor,
): (piece: string) => void {
  let block: Block = {};
  let unfinished = '';
  let endedInReturn = false;

  function endBlock(): void {
    const ended = block;
    block = {};
    cursor.id = ended.id ?? cursor.id;
    if (ended.data === undefined) return;
    cursor.attempts = 0;
    onEvent(ended, ended.data);
  }

  function readField(line: string): void {
    checkSize((block.data?.length ?? 0) + line.length);
    const colon = line.indexOf(':');
    const name = colon < 0 ? line : line.slice(0, colon);
    const value = line.slice(name.length + (line[name.length + 1] === ' ' ? 2 : 1));
    if (name === 'data') block.data = block.data === undefined ? value : `${block.data}\n${value}`;
    else if (name === 'event') block.event = value;
    else if (name === 'id' && !value.includes('\0')) block.id = value;
    else if (name === 'retry' && /^\d+$/.test(value)) cursor.retry = block.retry = Number(value);
  }

  return (piece) => {
    const text = endedInReturn ? piece.replace(/^\n/, '') : piece;
    if (piece) endedInReturn = piece.endsWith('\r');
    // Only the new text is searched, which keeps a large event in small pieces linear.
    const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
    const rest = lines.pop() as string;
    for (const end of lines) {
      const line = unfinished + end;
      unfinished = '';
      if (!line) endBlock();
      else if (line[0] !== ':') readField(line);
    }
    // A comment's text is not kept, so it never counts towards an event's size.
    if (unfinished === ':' || (!unfinished && rest[0] === ':')) unfinished = ':';
    else checkSize((block.data?.length ?? 0) + (unfinished += rest).length);
  };
}
