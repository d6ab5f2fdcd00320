import { getEventListeners } from 'node:events';
import { describe, it } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { serve, until } from '../server.fixture.ts';
import { failure, fakeAuth, start, watch } from '../tree.fixture.ts';
import { HttpClient } from './index.ts';

const halfBody = (response) => response.write('{"items":[');

describe('aborting a call', () => {
  it('by unsubscribing closes a body that is downloading', async (t) => {
    const server = await serve(t, halfBody);
    const client = new HttpClient(server.origin);
    const responses = watch(client.response$);
    const call = watch(client.json$('/'));
    await until(() => responses.values.length);
    call.stop();
    await server.received[0].closed;
    expect(server.received[0].response.writableEnded).to.equal(false);
  });

  it('by its signal fails with an AbortError that keeps the reason', async (t) => {
    const server = await serve(t, () => {});
    const controller = new AbortController();
    const error = failure(new HttpClient(server.origin).json('/', { signal: controller.signal }));
    const { closed } = await server.request(0);
    controller.abort('left the page');
    expect(await error).to.include({ name: 'AbortError', cause: 'left the page' });
    await closed;
  });

  it("by a time limit, the caller's or a handler's, fails with its TimeoutError", async (t) => {
    const client = new HttpClient((await serve(t, () => {})).origin);
    const signal = AbortSignal.abort(new DOMException('Too slow', 'TimeoutError'));
    expect((await failure(client.json('/', { signal }))).name).to.equal('TimeoutError');
    client.requestHandler.add('limit', (request) => ({ ...request, signal }));
    expect((await failure(client.json('/'))).name).to.equal('TimeoutError');
  });

  it('by its own timeout names the URL, also while the body is downloading', async (t) => {
    const { origin } = await serve(t, ({ url }, response) => url === '/body' && response.write('{'));
    for (const path of ['/head', '/body']) {
      const { name, message } = await failure(new HttpClient(origin).json(path, { timeout: 20 }));
      expect([name, message]).to.eql([
        'TimeoutError',
        `${origin}${path} did not answer within 20 ms. Check the server.`,
      ]);
    }
  });

  it('before it starts sends nothing', async (t) => {
    const fetch = t.mock.method(globalThis, 'fetch', async () => new Response());
    const client = new HttpClient('https://api.test');
    const init = { signal: AbortSignal.abort() };
    expect((await failure(client.json('/', init))).name).to.equal('AbortError');
    expect(await watch(client.sse$('/', init)).ended).to.include({ name: 'AbortError' });
    await client.fetch('/later');
    expect(fetch.mock.calls.map(({ arguments: [url] }) => url)).to.deep.equal(['https://api.test/later']);
  });

  it('while it waits for a token settles at once, and tells auth', async () => {
    const auth = fakeAuth(() => new Promise(() => {}));
    const { http } = await start(undefined, { auth });
    const client = http.createClient({ baseUri: 'https://api.test', defaultScopes: ['read'] });
    const error = failure(client.json('/'));
    await until(() => auth.asked.length);
    client.abort();
    expect((await error).name).to.equal('AbortError');
    expect(auth.asked[0].signal.aborted).to.equal(true);
  });

  it("by client.abort ends that client's calls only, and later calls work", async (t) => {
    const server = await serve(t, (response, { url }) => url === '/later' && response.end('1'));
    const [client, other] = [new HttpClient(server.origin), new HttpClient(server.origin)];
    const aborted = Promise.all([failure(client.json('/')), watch(client.json$('/')).ended]);
    const kept = other.json('/kept');
    await server.request(2);
    client.abort();
    expect((await aborted).map(({ name }) => name)).to.deep.equal(['AbortError', 'AbortError']);
    server.received.find(({ url }) => url === '/kept').response.end('2');
    expect([await client.json('/later'), await kept]).to.deep.equal([1, 2]);
  });

  for (const cause of ['signal', 'client', 'dispose']) {
    it(`by ${cause} also ends a body that fetch has handed over`, async (t) => {
      const server = await serve(t, halfBody);
      const modules = await start();
      const client = modules.http.createClient(server.origin);
      const controller = new AbortController();
      const body = failure((await client.fetch('/', { signal: controller.signal })).text());
      if (cause === 'signal') controller.abort();
      else if (cause === 'client') client.abort();
      else await modules.dispose();
      expect((await body).name).to.equal('AbortError');
      await server.received[0].closed;
    });
  }
});

describe('a finished call', () => {
  it('leaves no listener on a long-lived signal', async (t) => {
    const client = new HttpClient((await serve(t)).origin);
    const { signal } = new AbortController();
    await client.json('/', { signal });
    await failure(client.json('/', { signal, selector: () => Promise.reject(new Error('No')) }));
    await client.fetch('/', { signal });
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    await until(() => (collect(), getEventListeners(signal, 'abort').length === 0));
  });
});
