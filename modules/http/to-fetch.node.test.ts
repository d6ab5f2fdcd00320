import { describe, it } from 'node:test';
import { expect } from 'chai';
import createClient from 'openapi-fetch';
import { HttpTokenError, toFetch } from './index.ts';
import { serve } from './server.fixture.ts';
import { failure, fakeAuth, start } from './tree.fixture.ts';

async function setUp(t, answer?, options = {}) {
  const server = await serve(t, answer);
  const modules = await start(undefined, { auth: fakeAuth() });
  const client = modules.http.createClient({
    baseUri: `${server.origin}/v1`,
    defaultScopes: ['read'],
    ...options,
  });
  return { ...server, modules, client, fetch: toFetch(client) };
}

function onPage(t, origin) {
  Object.assign(globalThis, { location: { origin } });
  t.after(() => Reflect.deleteProperty(globalThis, 'location'));
}

describe('toFetch', () => {
  it('serves openapi-fetch, and sends its body again after a 401', async (t) => {
    const { fetch, origin, received, client } = await setUp(t, (response, { url }, index) => {
      const status = index === 0 ? 401 : url.includes('missing') ? 404 : 200;
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify({ status }));
    });
    client.requestHandler.setHeader('x-app', 'orders');
    const api = createClient({ baseUrl: `${origin}/v1/`, fetch });
    const params = { path: { id: 'a/7' }, query: { version: 2 } };
    const { data } = await api.PUT('/orders/{id}', { params, body: { title: 'Inspect' } });
    expect(data).to.eql({ status: 200 });
    expect(
      received.map(({ method, url, body, headers }) => [method, url, body, headers.authorization]),
    ).to.eql(
      [1, 2].map((count) => [
        'PUT',
        '/v1/orders/a%2F7?version=2',
        '{"title":"Inspect"}',
        `Bearer secret-${count}`,
      ]),
    );
    expect(received[1].headers).to.include({ 'x-app': 'orders', 'content-type': 'application/json' });
    expect((await api.GET('/missing')).error).to.eql({ status: 404 });
  });

  it("joins a path to the client's address, and leaves the client's selector out", async (t) => {
    const { fetch, origin, received } = await setUp(t, undefined, { selector: () => 'selected' });
    for (const input of ['/a?b=c', 'a?b=c', new URL(`${origin}/v1/a?b=c`)]) {
      expect(await fetch(input)).to.be.instanceOf(Response);
    }
    expect(received.map(({ url }) => url)).to.eql(Array(3).fill('/v1/a?b=c'));
  });

  it('joins a path that a Request has resolved against the page', async (t) => {
    const { fetch, origin, received } = await setUp(t);
    onPage(t, 'https://portal.example');
    await fetch(new Request('https://portal.example/orders?page=2'));
    globalThis.location.origin = origin;
    for (const path of ['/orders', '/v1/orders', '/v1?a=b', '/v12']) await fetch(new Request(origin + path));
    expect(received.map(({ url }) => url)).to.eql([
      '/v1/orders?page=2',
      '/v1/orders',
      '/v1/orders',
      '/v1?a=b',
      '/v1/v12',
    ]);
  });

  it("takes a Request's options, and the second argument's over them", async (t) => {
    const { fetch, origin, received, client } = await setUp(t);
    const seen = [];
    client.requestHandler.add('log', ({ redirect, scopes }) => void seen.push(redirect, scopes));
    const body = new FormData();
    body.set('note', 'Pump 7');
    await fetch(new Request(`${origin}/v1`, { method: 'POST', body, redirect: 'manual' }), {
      method: 'PUT',
      scopes: ['write'],
    });
    const [{ method, headers, body: sent }] = received;
    expect([method, ...seen]).to.eql(['PUT', 'manual', ['read', 'write']]);
    expect((await new Response(sent, { headers }).formData()).get('note')).to.equal('Pump 7');
  });

  it("ends with a Request's signal and with the app, and keeps the token from another origin", async (t) => {
    const { fetch, origin, request, modules } = await setUp(t, () => {});
    expect(await failure(fetch(new Request((await serve(t)).origin)))).to.be.instanceOf(HttpTokenError);
    const controller = new AbortController();
    const calls = [new Request(origin, { signal: controller.signal }), new Request(origin)].map((each) =>
      failure(fetch(each)),
    );
    await request(1);
    controller.abort();
    expect((await calls[0]).name).to.equal('AbortError');
    await modules.dispose();
    expect((await calls[1]).name).to.equal('AbortError');
  });
});
