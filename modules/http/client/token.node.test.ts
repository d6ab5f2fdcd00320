import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { firstValueFrom } from 'rxjs';
import { HttpTokenError } from '../errors.ts';
import { HttpRequestHandler } from '../operators/index.ts';
import { serve, stream } from '../server.fixture.ts';
import { failure, fakeAuth, start, watch } from '../tree.fixture.ts';
import { HttpClient } from './index.ts';

async function setUp(t, answer?, auth = fakeAuth(), options = {}) {
  const server = await serve(t, answer);
  const { http } = await start(undefined, { auth });
  const client = http.createClient({ baseUri: server.origin, defaultScopes: ['read'], ...options });
  const tokens = () => server.received.map(({ headers }) => headers.authorization);
  return { ...server, http, client, auth, tokens };
}

describe('the token', () => {
  it("is asked for with the default scopes and the call's, and not without any", async (t) => {
    const { client, auth, tokens } = await setUp(t);
    await client.json('/', { scopes: ['write', 'read'] });
    client.defaultScopes = [];
    await client.json('/');
    expect(auth.asked.map(({ request }) => request)).to.deep.equal([{ scopes: ['read', 'write'] }]);
    expect(tokens()).to.deep.equal(['Bearer secret-1', undefined]);
  });

  it("is asked for with a call's claims, and with its scopes alone where they replace the client's", async (t) => {
    const { client, auth } = await setUp(t);
    await client.json('/', { scopes: ['write'], replaceScopes: true, claims: '{"id_token":{}}' });
    expect(auth.asked[0].request).to.deep.equal({ scopes: ['write'], claims: '{"id_token":{}}' });
  });

  it('is sent by sse$', async (t) => {
    const { client, tokens } = await setUp(t, (response) => stream(response).end());
    await watch(client.sse$('/')).ended;
    expect(tokens()).to.deep.equal(['Bearer secret-1']);
  });

  it('is sent with a custom request handler', async (t) => {
    const requestHandler = new HttpRequestHandler().setHeader('X-App', 'orders');
    const { client, received } = await setUp(t, undefined, undefined, { requestHandler });
    await client.json('/');
    expect(received[0].headers).to.include({ 'x-app': 'orders', authorization: 'Bearer secret-1' });
  });

  it('is sent by a subclass, even one that drops its options', async (t) => {
    class Terse extends HttpClient {
      constructor(uri) {
        super(`${uri}/v2`);
      }
    }
    const { client, tokens } = await setUp(t, undefined, undefined, { ctor: Terse });
    await client.json('/');
    expect(tokens()).to.deep.equal(['Bearer secret-1']);
  });

  it('reaches a class of its own through the request handler, for its origin only', async (t) => {
    class Own {
      constructor(uri, { requestHandler }) {
        Object.assign(this, { uri, requestHandler });
      }
      async fetch(uri) {
        return fetch(uri, await firstValueFrom(this.requestHandler.process({ uri })));
      }
    }
    const { client, origin, tokens } = await setUp(t, undefined, undefined, { ctor: Own });
    await client.fetch(`${origin}/`);
    expect(tokens()).to.deep.equal(['Bearer secret-1']);
    expect(await failure(client.fetch((await serve(t)).origin))).to.be.instanceOf(HttpTokenError);
  });

  it("comes from the own instance's auth, else the nearest ancestor's", async (t) => {
    const { origin, received } = await serve(t);
    const root = await start(undefined, { auth: fakeAuth(() => 'root') });
    const app = await start(undefined, { parent: root });
    const nested = await start(undefined, { parent: app });
    const own = await start(undefined, { parent: app, auth: fakeAuth(() => 'own') });
    for (const { http } of [nested, own]) await http.createClient(origin).json('/', { scopes: ['read'] });
    expect(received.map(({ headers }) => headers.authorization)).to.deep.equal(['Bearer root', 'Bearer own']);
  });

  for (const [what, auth] of [
    ['there is no auth module', null],
    ['auth gives nothing', fakeAuth(() => undefined)],
    ['auth gives what no header can hold', fakeAuth(() => 'secret\nline')],
    ['auth fails', fakeAuth(() => Promise.reject(new Error('Signed out')))],
  ] as const) {
    it(`is required: nothing is sent when ${what}`, async (t) => {
      const { client, origin, received } = await setUp(t, undefined, auth);
      const error = await failure(client.json('/items'));
      expect(error).to.be.instanceOf(HttpTokenError);
      expect(error.message).to.include(`${origin}/items`).and.include('read');
      expect(error.cause).to.be.instanceOf(Error);
      expect(inspect(error)).not.to.include('secret');
      expect(received).to.have.length(0);
    });
  }

  it('shows in no handler, monitor, log or error', async (t) => {
    const warn = t.mock.method(console, 'warn', () => {});
    const { client, http, tokens } = await setUp(t, (response) => response.writeHead(401).end('No'));
    const handled = [];
    client.requestHandler.add('log', (request) => void handled.push(request));
    const monitors = [client.request$, client.response$, http.activity$].map(
      (source) => watch(source).values,
    );
    const error = await failure(client.json('/', { method: 'purge' }));
    expect(tokens()).to.deep.equal(['Bearer secret-1', 'Bearer secret-2']);
    expect(monitors.map(({ length }) => length)).to.deep.equal([1, 1, 2]);
    const seen = [handled, monitors, error, warn.mock.calls.map((call) => call.arguments)];
    expect(inspect(seen, { depth: 12, showHidden: true })).not.to.include('secret');
  });

  it("of the caller's own is sent, and kept out of request$", async (t) => {
    const { client, tokens } = await setUp(t, undefined, undefined, { defaultScopes: [] });
    const requests = watch(client.request$);
    await client.fetch('/', { headers: { Authorization: 'Basic secret' } });
    expect(tokens()).to.deep.equal(['Basic secret']);
    expect(requests.values[0].headers).to.deep.equal({});
  });
});

describe('another origin', () => {
  it('is not reached by a path with slashes or backslashes', async (t) => {
    const other = await serve(t);
    const { client, received } = await setUp(t);
    const { host } = new URL(other.origin);
    for (const lead of ['//', '\\\\', '/\\', '\t//', '@']) await client.fetch(`${lead}${host}/x`);
    expect([received.length, other.received.length]).to.deep.equal([5, 0]);
  });

  it('is refused for a call with scopes, whether a path or a handler leads there', async (t) => {
    const other = await serve(t);
    const { client, auth } = await setUp(t);
    const errors = [await failure(client.fetch(other.origin))];
    for (const key of ['uri', 'url']) {
      client.requestHandler.set('move', (request) => ({ ...request, [key]: other.origin }));
      errors.push(await failure(client.fetch('/')));
    }
    for (const error of errors) expect(error).to.be.instanceOf(HttpTokenError);
    expect([auth.asked.length, other.received.length]).to.deep.equal([0, 0]);
  });

  it("is reached without scopes, but not with the client's own Authorization header", async (t) => {
    const other = await serve(t);
    const { client, tokens } = await setUp(t, undefined, undefined, { defaultScopes: [] });
    client.requestHandler.setHeader('Authorization', 'Basic secret');
    await client.fetch('/');
    await client.fetch(other.origin);
    expect([...tokens(), other.received[0].headers.authorization]).to.deep.equal(['Basic secret', undefined]);
  });

  it("gets the caller's own Authorization header only if the caller named that origin", async (t) => {
    const other = await serve(t);
    const { client } = await setUp(t, undefined, undefined, { defaultScopes: [] });
    const init = { headers: { Authorization: 'Basic own' } };
    client.requestHandler.setHeader('Authorization', 'Basic secret');
    await client.fetch(other.origin, init);
    client.requestHandler.add('move', (request) => ({ ...request, uri: other.origin }));
    await client.fetch('/', init);
    expect(other.received.map(({ headers }) => headers.authorization)).to.deep.equal([
      'Basic own',
      undefined,
    ]);
  });

  it('gets no token through a redirect', async (t) => {
    const other = await serve(t);
    const { client } = await setUp(t, (response) =>
      response.writeHead(307, { location: other.origin }).end(),
    );
    await client.json('/');
    expect(other.received[0].headers).not.to.have.property('authorization');
  });
});

describe('a 403', () => {
  const forbid =
    (error) =>
    (response, { headers }) =>
      headers.authorization === 'Bearer secret-1'
        ? response.writeHead(403, { 'www-authenticate': `Bearer error="${error}"` }).end('No')
        : response.end('Yes');

  for (const [what, error, token, expected] of [
    ['for a scope is tried again with another token', 'insufficient_scope', undefined, ['Yes', 2]],
    ['for a scope is the answer if the token stays', 'insufficient_scope', () => 'secret-1', ['No', 1]],
    ['for anything else is the answer', 'access_denied', undefined, ['No', 1]],
  ]) {
    it(what, async (t) => {
      const { client, received } = await setUp(t, forbid(error), fakeAuth(token));
      expect([await (await client.fetch('/')).text(), received.length]).to.deep.equal(expected);
    });
  }
});

describe('a 401', () => {
  const refuse = (response) => response.writeHead(401).end();

  it('is tried again with a renewed token and the same body, unseen by handlers', async (t) => {
    const { client, auth, received, tokens } = await setUp(t, (response, _request, index) =>
      index === 0 ? refuse(response) : response.end('"saved"'),
    );
    const statuses = [];
    client.responseHandler.add('log', ({ status }) => void statuses.push(status));
    expect(await client.json('/', { method: 'POST', body: { a: 1 } })).to.equal('saved');
    expect(auth.asked.map(({ forceRefresh }) => forceRefresh)).to.deep.equal([undefined, true]);
    expect(auth.asked[1].refused).to.equal('secret-1');
    expect(tokens()).to.deep.equal(['Bearer secret-1', 'Bearer secret-2']);
    expect(received.map(({ body }) => body)).to.deep.equal(['{"a":1}', '{"a":1}']);
    expect(statuses).to.deep.equal([200]);
  });

  const CLAIMS = '{"access_token":{"acrs":{"essential":true,"value":"æ???"}}}';
  const challengeOf = (claims: string) => `Bearer realm="", error="insufficient_claims", claims="${claims}"`;
  for (const [what, challenge, claims] of [
    ['in base64', challengeOf(Buffer.from(CLAIMS).toString('base64')), CLAIMS],
    ['in base64url', challengeOf(Buffer.from(CLAIMS).toString('base64url')), CLAIMS],
    ['unless they are not JSON', challengeOf(btoa('{')), undefined],
    ['unless its error is another', `Bearer error="invalid_token", claims="${btoa('{}')}"`, undefined],
  ]) {
    it(`has its claims passed on, ${what}`, async (t) => {
      const { client, auth } = await setUp(t, (response) =>
        response.writeHead(401, { 'www-authenticate': challenge }).end(),
      );
      await client.fetch('/');
      expect(auth.asked.map(({ request }) => request.claims)).to.deep.equal([undefined, claims]);
    });
  }

  it("waits for its second token with the call's clock stopped", async (t) => {
    t.mock.timers.enable({ apis: ['setTimeout'] });
    const slowUser = fakeAuth((count) => {
      if (count === 2) t.mock.timers.tick(60_000);
      return `secret-${count}`;
    });
    const answer = (response, _request, index) => (index === 0 ? refuse(response) : response.end('"saved"'));
    const { client } = await setUp(t, answer, slowUser);
    expect(await client.json('/', { timeout: 30_000 })).to.equal('saved');
  });

  it('is tried again only once', async (t) => {
    const { client, received } = await setUp(t, refuse);
    expect([(await client.fetch('/')).status, received.length]).to.deep.equal([401, 2]);
  });

  it('is not tried again without a token, or with a stream as the body', async (t) => {
    const { client, received } = await setUp(t, refuse);
    await client.fetch('/', { method: 'POST', body: new Blob(['a']).stream(), duplex: 'half' });
    client.defaultScopes = [];
    await client.fetch('/');
    expect(received).to.have.length(2);
  });

  it('does not repeat a POST that was carried out and then redirected', async (t) => {
    const { client, received } = await setUp(t, (response, { method }) =>
      method === 'POST' ? response.writeHead(303, { location: '/result' }).end() : refuse(response),
    );
    await client.fetch('/orders', { method: 'POST' });
    expect(received.map(({ method }) => method)).to.deep.equal(['POST', 'GET']);
  });
});
