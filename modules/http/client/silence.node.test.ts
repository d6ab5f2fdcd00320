import { describe, it } from 'node:test';
import { install } from '@sinonjs/fake-timers';
import { expect } from 'chai';
import { watch } from '../tree.fixture.ts';
import { HttpClient } from './index.ts';

/** A stream whose connections are in memory, on a page with a fake clock. */
async function open(t, reconnect) {
  const clock = install({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date', 'performance'],
  });
  const page = new EventTarget();
  const listening = {
    addEventListener: page.addEventListener.bind(page),
    removeEventListener: page.removeEventListener.bind(page),
  };
  Object.assign(globalThis, listening);
  const connections = [];
  t.mock.method(globalThis, 'fetch', async () => {
    const connection = { closed: false };
    const body = new ReadableStream({
      start: (controller) => (connection.say = (text) => controller.enqueue(Buffer.from(text))),
      cancel: () => void (connection.closed = true),
    });
    connections.push(connection);
    return new Response(body, { headers: { 'content-type': 'text/event-stream' } });
  });
  const watched = watch(new HttpClient('https://orders.example').sse$('/', null, { reconnect }));
  t.after(() => {
    watched.stop();
    clock.uninstall();
    for (const name of Object.keys(listening)) delete globalThis[name];
  });
  await clock.tickAsync(0);
  return {
    ...watched,
    clock,
    closed: () => connections.map(({ closed }) => closed),
    async say(text = ': keep-alive\n') {
      connections.at(-1).say(text);
      await clock.tickAsync(0);
    },
    announce: (type) => page.dispatchEvent(new Event(type)),
  };
}

describe('a silent stream', () => {
  it('is opened again after idleTimeout, which a comment starts anew', async (t) => {
    const statuses = [];
    const onStatus = (status, error) => statuses.push(error?.name ?? status);
    const { clock, say, closed } = await open(t, { idleTimeout: 20_000, onStatus });
    await clock.tickAsync(19_000);
    await say();
    await clock.tickAsync(19_999);
    expect(closed()).to.eql([false]);
    await clock.tickAsync(1 + 1250);
    expect(closed()).to.eql([true, false]);
    expect(statuses).to.eql(['open', 'TimeoutError', 'open']);
  });

  for (const [what, reconnect] of Object.entries({
    'no idleTimeout': true,
    'one too long for a timer': { idleTimeout: 2 ** 31 + 1 },
  })) {
    it(`is left alone with ${what}`, async (t) => {
      const { clock, closed } = await open(t, reconnect);
      await clock.tickAsync(600_000);
      expect(closed()).to.eql([false]);
    });
  }

  for (const [what, speaks, expected] of [
    ['is opened again', false, [true, false]],
    ['stays if it has spoken since', true, [false]],
  ] as const) {
    it(`${what} after a sleep`, async (t) => {
      const { clock, say, closed } = await open(t, true);
      clock.setSystemTime(clock.now + 3_600_000);
      if (speaks) await say();
      await clock.tickAsync(10_000);
      expect(closed()).to.eql(expected);
    });

    it(`${what} after an outage`, async (t) => {
      const { clock, say, closed, announce } = await open(t, true);
      announce('offline');
      if (speaks) await say();
      announce('online');
      await clock.tickAsync(1250);
      expect(closed()).to.eql(expected);
    });
  }

  it('is not given up without reconnect', async (t) => {
    const { clock, closed, announce } = await open(t, false);
    announce('online');
    await clock.tickAsync(10_000);
    expect(closed()).to.eql([false]);
  });

  it('leaves no timer once it has ended', async (t) => {
    const { clock, stop } = await open(t, { idleTimeout: 20_000 });
    stop();
    await clock.tickAsync(0);
    expect(clock.countTimers()).to.equal(0);
  });
});
