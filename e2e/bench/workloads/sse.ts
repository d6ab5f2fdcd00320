import { check } from '../check.ts';
import { BASE_URI, createClient, stubFetch } from './support/http.ts';
import { bothSides } from './support/library.ts';
import { timeEach } from './support/timing.ts';

const EVENTS = 100_000;
const CHUNK_BYTES = 16 * 1024;

type Read = (onData: (data: { serial?: number } | undefined) => void) => Promise<void>;

/** Chunks end wherever 16 KB does, which is mostly within an event. */
function stubStream(count: number) {
  const events = Array.from({ length: count }, (_, serial) => {
    const data = JSON.stringify({ serial, title: 'Pressure reading', value: serial / 8 });
    return `id: ${serial}\nevent: reading\ndata: ${data}\n\n`;
  });
  const bytes = new TextEncoder().encode(events.join(''));
  let offset = 0;
  const pull = (controller: ReadableStreamDefaultController) =>
    offset < bytes.length
      ? controller.enqueue(bytes.subarray(offset, (offset += CHUNK_BYTES)))
      : controller.close();
  stubFetch(() => new ReadableStream({ pull }), 'text/event-stream');
}

async function readStream(read: Read, count: number) {
  stubStream(count);
  let [last, intact] = [-1, 0];
  const value = await timeEach(1, () =>
    read((data) => {
      if (data?.serial === undefined || data.serial <= last) return;
      last = data.serial;
      intact++;
    }),
  );
  return { value, lost: count - intact };
}

async function measure(read: Read) {
  await readStream(read, EVENTS / 5);
  return readStream(read, EVENTS);
}

async function lossless(measured: ReturnType<typeof measure>) {
  check('Lost events', (await measured).lost, 0);
  return measured;
}

const clients = bothSides(async (library) => {
  const client = await createClient(library);
  return measure(
    (onData) =>
      new Promise((complete, error) =>
        client
          .sse$<{ serial: number }>('/events')
          .subscribe({ next: ({ data }) => onData(data), error, complete }),
      ),
  );
});

export const portico = () => lossless(clients.portico());

/** Its losses are shown in the table. */
export const { fusion } = clients;

export async function parser() {
  const { createParser } = await import('eventsource-parser');
  const read: Read = async (onData) => {
    const events = createParser({ onEvent: ({ data }) => onData(JSON.parse(data)) });
    const decoder = new TextDecoder();
    for await (const chunk of (await fetch(`${BASE_URI}/events`)).body ?? []) {
      events.feed(decoder.decode(chunk, { stream: true }));
    }
  };
  return lossless(measure(read));
}
