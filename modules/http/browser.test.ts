import { expect } from 'chai';
import { HttpClient, HttpTokenError } from './index.ts';
import { failure, fakeAuth, start, watch } from './tree.fixture.ts';

describe('HTTP in a browser', () => {
  const { fetch } = window;
  afterEach(() => {
    window.fetch = fetch;
    document.querySelector('base')?.remove();
  });

  it("resolves a relative base against the page's origin, whatever its <base> says", async () => {
    document.head.append(Object.assign(document.createElement('base'), { href: 'https://cdn.test/app/' }));
    window.fetch = async (url, { headers }) => Response.json([url, headers.get('authorization')]);
    const { http } = await start(undefined, { auth: fakeAuth() });
    const client = http.createClient({ baseUri: 'api', defaultScopes: ['read'] });
    expect(await client.json('//x')).to.deep.equal([`${location.origin}/api/x`, 'Bearer secret-1']);
    client.requestHandler.add('relative', (request) => ({ ...request, uri: '/api/x' }));
    expect(await failure(client.json('/'))).to.be.instanceOf(HttpTokenError);
  });

  it("sends an event stream's headers, all of which the browser allows", async () => {
    window.fetch = async (url, init) => {
      const names = [...new Request(url, init).headers.keys()];
      return new Response(`data: ${names.join()}\n\n`, { headers: { 'content-type': 'text/event-stream' } });
    };
    const { values, ended } = watch(new HttpClient().sse$('/events'));
    expect([await ended, values]).to.deep.equal(['complete', [{ data: 'accept,cache-control' }]]);
  });

  it('aborts a body that was handed over unread', async () => {
    const client = new HttpClient();
    const response = await client.fetch('/package.json');
    client.abort();
    expect((await failure(response.text())).name).to.equal('AbortError');
  });

  it('works in a worker', async () => {
    const worker = new Worker('/modules/http/worker.fixture.ts', { type: 'module' });
    const { data } = await new Promise((onmessage, onerror) => Object.assign(worker, { onmessage, onerror }));
    worker.terminate();
    expect(data.name).to.equal('portico-runtime');
  });
});
