import { describe, it } from 'node:test';
import { expect } from 'chai';
import { firstValueFrom, from, map, of } from 'rxjs';
import { HttpJsonResponseError, HttpNetworkError, HttpResponseError } from '../errors.ts';
import { jsonSelector } from '../selectors/index.ts';
import { serve } from '../server.fixture.ts';
import { failure, watch } from '../tree.fixture.ts';
import { HttpClient } from './index.ts';

describe('an HTTP client', () => {
  it('gives the same result through promises, observables, aliases and execute', async (t) => {
    const { origin } = await serve(t, (response) => response.end('{"n":1}'));
    const client = new HttpClient(origin);
    const results = await Promise.all([
      client.json('/'),
      client.jsonAsync('/'),
      client.execute('json', '/'),
      firstValueFrom(client.json$('/')),
      firstValueFrom(client.execute('json$', '/')),
      client.fetch('/').then((response) => response.json()),
      client.fetchAsync('/').then((response) => response.json()),
      firstValueFrom(client.fetch$('/')).then((response) => response.json()),
      client.blob('/').then(async ({ blob }) => JSON.parse(await blob.text())),
      firstValueFrom(client.blob$('/')).then(async ({ blob }) => JSON.parse(await blob.text())),
    ]);
    expect(results).to.deep.equal(Array(10).fill({ n: 1 }));
  });

  it('sends nothing until subscribed, and once for each subscriber', async (t) => {
    const { origin, received } = await serve(t);
    const client = new HttpClient(origin);
    const cold = client.json$('/cold');
    await client.json('/first');
    await Promise.all([watch(cold).ended, watch(cold).ended]);
    expect(received.map(({ url }) => url)).to.deep.equal(['/first', '/cold', '/cold']);
  });

  it('does not throw for a bad status in plain fetch', async (t) => {
    const { origin } = await serve(t, (response) => response.writeHead(404).end());
    expect((await new HttpClient(origin).fetch('/')).status).to.equal(404);
  });

  it('names the address when the connection fails, before or during the body', async (t) => {
    const { origin } = await serve(t, (response, { url }) =>
      url === '/early' ? response.destroy() : response.write('{"a":', () => response.destroy()),
    );
    for (const path of ['/early', '/late']) {
      const error = await failure(new HttpClient(origin).json(path));
      expect(error).to.be.instanceOf(HttpNetworkError).and.instanceOf(TypeError);
      expect(error.message).to.include(origin + path);
      expect(error.cause).to.be.instanceOf(TypeError);
    }
  });

  it('shows requests and responses after their handlers', async (t) => {
    const { origin } = await serve(t);
    const client = new HttpClient(origin);
    client.requestHandler.setHeader('X-App', 'orders');
    client.responseHandler.add('swap', () => new Response('1', { status: 201 }));
    const [requests, responses] = [watch(client.request$), watch(client.response$)];
    expect(await client.json('/a?b')).to.equal(1);
    expect(requests.values[0]).to.deep.include({ uri: `${origin}/a?b`, url: `${origin}/a?b`, path: '/a?b' });
    expect(requests.values[0].headers).to.include({ 'x-app': 'orders' });
    expect(responses.values.map(({ status }) => status)).to.deep.equal([201]);
  });
});

describe('a JSON call', () => {
  it('sends an object as JSON, and a string as it is', async (t) => {
    const { origin, received } = await serve(t);
    const client = new HttpClient(origin);
    for (const body of [{ name: 'Søn' }, '{"a":1}', 0]) await client.json('/', { method: 'PATCH', body });
    expect(received.map(({ body }) => body)).to.deep.equal(['{"name":"Søn"}', '{"a":1}', '0']);
    expect(received[0].headers).to.include({
      'content-type': 'application/json',
      accept: 'application/json',
    });
  });

  it("keeps the caller's Content-Type, and leaves the caller's headers alone", async (t) => {
    const { origin, received } = await serve(t);
    const headers = new Headers({ 'Content-Type': 'application/merge-patch+json' });
    await new HttpClient(origin).json('/', { method: 'PATCH', body: {}, headers });
    expect(received[0].headers['content-type']).to.equal('application/merge-patch+json');
    expect([...headers.keys()]).to.deep.equal(['content-type']);
  });

  it('passes forms, blobs and bytes through', async (t) => {
    const { origin, received } = await serve(t);
    const form = new FormData();
    form.set('note', 'hello');
    const bodies = [form, new URLSearchParams('a=1'), new Blob(['b']), new Uint8Array([99])];
    for (const body of bodies) await new HttpClient(origin).json('/', { method: 'POST', body });
    expect(received[0].headers['content-type']).to.match(/^multipart\/form-data; boundary=/);
    expect(received[0].body).to.include('hello');
    expect(received.slice(1).map(({ body }) => body)).to.deep.equal(['a=1', 'b', 'c']);
  });

  it('sends no content type without a body', async (t) => {
    const { origin, received } = await serve(t);
    await new HttpClient(origin).json('/');
    expect(received[0].headers).not.to.have.property('content-type');
  });

  it('rejects, rather than throws, for a body that cannot be JSON', async () => {
    const call = new HttpClient('http://127.0.0.1').json('/', { method: 'POST', body: { n: 1n } });
    expect((await failure(call)).message).to.include('BigInt');
  });

  it('gives undefined for an empty answer', async (t) => {
    const { origin } = await serve(t, (response, { url }) => response.writeHead(+url.slice(1)).end());
    expect(await new HttpClient(origin).json('/204')).to.equal(undefined);
    expect(await new HttpClient(origin).json('/201')).to.equal(undefined);
  });

  for (const [what, status, body, data] of [
    ['an HTML sign-in page', 200, '<html>Sign in</html>', '<html>Sign in</html>'],
    ['a 500 with text', 500, 'Database down', 'Database down'],
    ['a 422 with JSON', 422, '{"field":"name"}', { field: 'name' }],
  ] as const) {
    it(`fails with the URL, the status and the body for ${what}`, async (t) => {
      const { origin } = await serve(t, (response) => response.writeHead(status).end(body));
      const error = await failure(new HttpClient(origin).json('/items'));
      expect(error).to.be.instanceOf(HttpJsonResponseError).and.instanceOf(HttpResponseError);
      expect(error).to.deep.include({ name: 'HttpJsonResponseError', data });
      expect(error).to.have.nested.property('response.status', status);
      expect(error.message).to.include(`${origin}/items`).and.include(status).and.include(body);
    });
  }

  it('keeps a long body out of the message, and names the URL of a stubbed response', async (t) => {
    t.mock.method(globalThis, 'fetch', () => new Response('x'.repeat(5000), { status: 500 }));
    const error = await failure(new HttpClient('https://api.test').json('/items'));
    expect(error.message).to.include('https://api.test/items').and.have.length.below(300);
    expect(error.data).to.have.length(5000);
  });
});

describe('a selector', () => {
  it('may give a plain value, a promise, an observable or an async iterable', async (t) => {
    const { origin } = await serve(t, (response) => response.end('[1,2]'));
    const client = new HttpClient(origin);
    const emitted = async (selector) => {
      const { values, ended } = watch(client.fetch$('/', { selector }));
      expect(await ended).to.equal('complete');
      return values;
    };
    expect(await emitted((response) => response.ok)).to.deep.equal([true]);
    expect(await emitted(() => 'text')).to.deep.equal(['text']);
    expect(await emitted(jsonSelector)).to.deep.equal([[1, 2]]);
    expect(await emitted((response) => from(jsonSelector(response)).pipe(map(String)))).to.deep.equal([
      '1,2',
    ]);
    expect(
      await emitted(async function* (response) {
        yield* await response.json();
      }),
    ).to.deep.equal([1, 2]);
  });

  it('gives a promise its first value, or undefined if there is none', async (t) => {
    const client = new HttpClient((await serve(t)).origin);
    expect(await client.fetch('/', { selector: () => of(1, 2) })).to.equal(1);
    expect(await client.fetch('/', { selector: () => of() })).to.equal(undefined);
    const response = await client.fetch('/', { selector: (unread) => of(unread) });
    expect(await response.text()).to.equal('{}');
  });

  it("of the client serves fetch, below the call's own and not for json", async (t) => {
    const client = new HttpClient((await serve(t)).origin);
    client.selector = (response) => response.status;
    expect(await client.fetch('/')).to.equal(200);
    expect(await client.fetch('/', { selector: () => 'own' })).to.equal('own');
    expect(await client.json('/')).to.deep.equal({});
  });

  it('does not run when a response handler throws', async (t) => {
    const client = new HttpClient((await serve(t)).origin);
    const selector = t.mock.fn();
    client.responseHandler.add('refuse', () => {
      throw new Error('Refused');
    });
    expect((await failure(client.fetch('/', { selector }))).message).to.equal('Refused');
    expect(selector.mock.callCount()).to.equal(0);
  });
});
