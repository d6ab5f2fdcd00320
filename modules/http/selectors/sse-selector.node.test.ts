import { describe, it } from 'node:test';
import { expect } from 'chai';
import fc from 'fast-check';
import { lastValueFrom, toArray } from 'rxjs';
import { ServerSentEventResponseError } from '../errors.ts';
import { failure } from '../tree.fixture.ts';
import { createSseSelector } from './index.ts';

/** The events of `text`, sent in chunks that end at the byte offsets in `cuts`. */
function eventsOf(text, options?, cuts = []) {
  const bytes = new TextEncoder().encode(text);
  const body = ReadableStream.from([0, ...cuts].map((start, index) => bytes.subarray(start, cuts[index])));
  const response = new Response(body, { headers: { 'content-type': 'text/event-stream' } });
  return lastValueFrom(createSseSelector(options)(response).pipe(toArray()));
}

const every = (step, length) => Array.from({ length: length / step }, (_, index) => (index + 1) * step);

/** The HTML standard's algorithm on a whole text, as slowly and plainly as it can be written. */
function standardEvents(text) {
  const events = [];
  let block: Record<string, string | number> = {};
  for (const line of text.split(/\r\n|\r|\n/).slice(0, -1)) {
    const [, field, value = ''] = /^([^:]*)(?:: ?(.*))?$/s.exec(line);
    if (line === '') {
      if (!block.event) delete block.event;
      if ('data' in block) events.push(block);
      block = {};
    } else if (field === 'data') block.data = 'data' in block ? `${block.data}\n${value}` : value;
    else if (field === 'event' || (field === 'id' && !value.includes('\0'))) block[field] = value;
    else if (field === 'retry' && /^\d+$/.test(value)) block.retry = Number(value);
  }
  return events;
}

describe('reading server-sent events', () => {
  for (const [name, eol] of Object.entries({ LF: '\n', CR: '\r', CRLF: '\r\n' })) {
    it(`gives the same events when a stream with ${name} is cut at any byte`, async () => {
      const text =
        '\ufeff: hi|retry: 5||id: 1|event: på|data: 日本|data:  😀||data|||data: {"a":1}||'.replaceAll(
          '|',
          eol,
        );
      const expected = [{ id: '1', event: 'på', data: '日本\n 😀' }, { data: '' }, { data: { a: 1 } }];
      const offsets = every(1, Buffer.byteLength(text));
      for (const cuts of [[], offsets, ...offsets.map((offset) => [offset])]) {
        expect(await eventsOf(text, {}, cuts)).to.deep.equal(expected);
      }
    });
  }

  it('agrees with the standard for any lines, line ends and chunks', async () => {
    const fields = ['data', 'data:', 'data: ', 'event: ', 'id: ', 'id', 'retry: ', ':', ' data:', 'other: '];
    const value = fc.string({ unit: fc.constantFrom('1', 'a', ' ', ':', 'ø', '😀', '\0'), maxLength: 3 });
    const line = fc.oneof(
      fc.constant(''),
      fc.tuple(fc.constantFrom(...fields), value).map((parts) => parts.join('')),
    );
    const lines = fc.array(fc.tuple(line, fc.constantFrom('\n', '\r', '\r\n')), {
      maxLength: 30,
      size: 'max',
    });
    await fc.assert(
      fc.asyncProperty(lines, fc.array(fc.nat(200), { maxLength: 40, size: 'max' }), async (parts, cuts) => {
        const text = parts.flat().join('');
        const offsets = cuts.toSorted((a, b) => a - b);
        expect(await eventsOf(text, { dataParser: String }, offsets)).to.deep.equal(standardEvents(text));
      }),
      { seed: 12, numRuns: 1000 },
    );
  });

  it("gives each event the standard's last event ID, also after a block with no data", async () => {
    const line = fc.constantFrom(
      '',
      '',
      'data: 1',
      'data',
      'id: a',
      'id: b',
      'id',
      'id: \0',
      ': note',
      'idle: 1',
      'database',
    );
    const agrees = async (lines, cuts) => {
      const expected = [];
      let [id, hasData] = ['', false];
      for (const text of lines) {
        if (/^id(: [ab])?$/.test(text)) id = text.slice(4);
        if (text === '' && hasData) expected.push(id);
        hasData = text !== '' && (hasData || /^data(:|$)/.test(text));
      }
      const events = await eventsOf(
        lines.map((text) => `${text}\n`).join(''),
        {},
        cuts.toSorted((a, b) => a - b),
      );
      expect(events.map(({ lastEventId }) => lastEventId)).to.deep.equal(expected);
    };
    const lines = fc.array(line, { maxLength: 25, size: 'max' });
    await fc.assert(fc.asyncProperty(lines, fc.array(fc.nat(100), { maxLength: 6 }), agrees), {
      seed: 3,
      numRuns: 1000,
    });
  });

  it('loses none of 100,000 events in chunks of 16 KB', async () => {
    const text = Array.from({ length: 100_000 }, (_, index) => `data: ${index}\n\n`).join('');
    const events = await eventsOf(text, {}, every(16_384, text.length));
    expect(events).to.have.length(100_000);
    expect(events.every(({ data }, index) => data === index)).to.equal(true);
  });

  it('reads data as JSON where it is JSON, and else as text', async () => {
    const texts = ['[1]', '"a"', ' -2', 'true', 'null', 'not JSON', '{broken', 'text'];
    const events = await eventsOf(texts.map((text) => `data: ${text}\n\n`).join(''));
    expect(events.map(({ data }) => data)).to.deep.equal([[1], 'a', -2, true, null, ...texts.slice(5)]);
  });

  it('filters by name, with an unnamed event as "message"', async () => {
    const text = 'data: 1\n\nevent: update\ndata: 2\n\nevent: up\ndata: 3\n\n';
    const kept = async (eventFilter) => (await eventsOf(text, { eventFilter })).map(({ data }) => data);
    expect([await kept('update'), await kept(['message', 'up'])]).to.deep.equal([[2], [1, 3]]);
  });

  it('skips heartbeats, but not a named event without data', async () => {
    const text = 'data:\n\nevent: ping\ndata: 1\n\nevent: heartbeat\ndata:\n\nevent: reload\ndata:\n\n';
    expect(await eventsOf(text, { skipHeartbeats: true })).to.deep.equal([{ event: 'reload', data: '' }]);
  });

  it('takes an event of 15 MB, and names the limit for one that never ends', async () => {
    const [{ data }] = await eventsOf(`data: ${'x'.repeat(15e6)}\n\n`, {}, every(16_384, 15e6));
    expect(data).to.have.length(15e6);
    const error = await failure(eventsOf(`data: ${'x'.repeat(17e6)}`, {}, every(16_384, 17e6)));
    expect(error).to.be.instanceOf(ServerSentEventResponseError);
    expect(error.message).to.include('16000000').and.include('maxEventSize');
  });

  it('counts neither comments nor unknown fields towards the limit, however they are cut', async () => {
    const text = `${': a long line that keeps it alive\nping\n'.repeat(1000)}data: 1\n\n`;
    for (const cuts of [[], every(7, text.length)]) {
      expect(await eventsOf(text, { maxEventSize: 10 }, cuts)).to.deep.equal([{ data: 1 }]);
    }
  });

  it('applies a limit to each event, not to each chunk', async () => {
    const options = { maxEventSize: 20 };
    expect(await eventsOf('data: 1\n\n'.repeat(50), options)).to.have.length(50);
    expect((await failure(eventsOf(`data: ${'x'.repeat(20)}\n\n`, options))).message).to.include(
      'limit of 20',
    );
  });
});
