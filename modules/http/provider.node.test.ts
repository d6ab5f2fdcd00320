import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { build } from 'esbuild';
import { ModulesConfigurator } from '../core/index.ts';
import defaultExport, {
  ClientNotFoundException,
  configureHttp,
  configureHttpClient,
  HttpClient,
  HttpResponseError,
  httpModule,
} from './index.ts';
import { HttpRequestHandler, HttpResponseHandler } from './operators/index.ts';
import { serve, stream, until } from './server.fixture.ts';
import { failure, fakeAuth, start, watch } from './tree.fixture.ts';

const endpointOf = ({ uri, defaultScopes }) => [uri, ...defaultScopes];

describe('configuring clients', () => {
  it('takes a URI, options or a callback, through either descriptor', async () => {
    const configurator = new ModulesConfigurator([defaultExport]);
    configurator.configure(
      configureHttpClient('options', { baseUri: 'https://a.test', defaultScopes: ['a'] }),
      configureHttp((http) => {
        http.configureClient('uri', 'https://b.test');
        http.configureClient('callback', (client) => {
          client.uri = 'https://c.test';
          client.defaultScopes = ['c'];
        });
      }),
    );
    const { http } = await configurator.initialize();
    expect(defaultExport).to.equal(httpModule);
    expect(['options', 'uri', 'callback'].map((name) => endpointOf(http.createClient(name)))).to.deep.equal([
      ['https://a.test', 'a'],
      ['https://b.test'],
      ['https://c.test', 'c'],
    ]);
  });

  it('makes ad-hoc clients, and names an unknown one', async () => {
    const { http } = await start();
    expect(http.createClient('https://a.test').uri).to.equal('https://a.test');
    expect(http.createClient({ baseUri: '/api' }).uri).to.equal('/api');
    for (const name of ['catalog', 'constructor']) {
      expect(http.hasClient(name)).to.equal(false);
      expect(() => http.createClient(name)).to.throw(ClientNotFoundException, `"${name}"`);
    }
  });

  it('gives every client its own handlers and scopes', async () => {
    const { http } = await start((builder) =>
      builder.configureClient('a', {
        defaultScopes: ['read'],
        requestHandler: new HttpRequestHandler({ given() {} }),
        responseHandler: new HttpResponseHandler(),
        onCreate: (client) => client.responseHandler.add('once', () => {}),
      }),
    );
    const first = http.createClient('a');
    first.requestHandler.setHeader('X-A', '1');
    first.defaultScopes.push('write');
    const second = http.createClient('a');
    expect(second.requestHandler.operators).to.have.keys('given');
    expect(second.defaultScopes).to.deep.equal(['read']);
  });

  it('builds a custom class, with the configured selector', async (t) => {
    class Api extends HttpClient {
      health() {
        return this.fetch('/health');
      }
    }
    const { origin } = await serve(t);
    const options = { baseUri: origin, ctor: Api, selector: ({ url }) => url };
    const { http } = await start((builder) => builder.configureClient('api', options));
    expect(await http.createCustomClient('api').health()).to.equal(`${origin}/health`);
  });

  it('adds a second registration to the first, but keeps no scopes for a new address', async () => {
    const options = { baseUri: 'https://a.test', defaultScopes: ['a'] };
    const { http } = await start((builder) => {
      builder.configureClient('extended', options).configureClient('extended', () => {});
      builder.configureClient('moved', options).configureClient('moved', 'https://b.test');
    });
    expect(endpointOf(http.createClient('extended'))).to.deep.equal(['https://a.test', 'a']);
    expect(endpointOf(http.createClient('moved'))).to.deep.equal(['https://b.test']);
  });

  it('ranks registration, endpoint, service and parent, and never mixes their scopes', async () => {
    const names = ['a', 'b', 'c', 'd'];
    const root = await start((builder) => {
      for (const name of names) builder.configureClient(name, { baseUri: '/parent', defaultScopes: ['p'] });
    });
    const { http } = await start(
      (builder) => {
        builder.configureClient('a', '/explicit');
        for (const name of ['a', 'b']) builder.configureEndpoint(name, { baseUri: '/endpoint' });
        for (const name of ['a', 'b', 'c'])
          builder.configureService(name, { baseUri: '/service', defaultScopes: ['s'] });
      },
      { parent: await start(undefined, { parent: root }) },
    );
    expect(names.map((name) => endpointOf(http.createClient(name)))).to.deep.equal([
      ['/explicit'],
      ['/endpoint'],
      ['/service', 's'],
      ['/parent', 'p'],
    ]);
  });
});

describe('an instance', () => {
  it("ends its own requests, streams and monitors when disposed, and not its parent's", async (t) => {
    const server = await serve(t, (response) => stream(response));
    const root = await start((builder) => builder.configureClient('api', server.origin));
    const child = await start(undefined, { parent: root });
    const client = child.http.createClient('api');
    const kept = watch(root.http.createClient('api').sse$('/root'));
    const outcomes = Promise.all([
      failure(client.json('/child')).then(({ name }) => name),
      ...[client.sse$('/child'), client.request$, child.http.activity$].map((source) => watch(source).ended),
    ]);
    await server.request(2);
    expect(child.http.open).to.deep.equal({ requests: 1, streams: 1 });

    await child.dispose();
    expect(await outcomes).to.deep.equal(['AbortError', 'complete', 'complete', 'complete']);
    await Promise.all(server.received.filter(({ url }) => url === '/child').map(({ closed }) => closed));
    expect(child.http.open).to.deep.equal({ requests: 0, streams: 0 });
    expect((await failure(client.json('/late'))).name).to.equal('AbortError');
    server.received.find(({ url }) => url === '/root').response.end('data: 1\n\n');
    expect([await kept.ended, kept.values]).to.deep.equal(['complete', [{ data: 1 }]]);
  });

  it("reports the start and end of the whole tree's calls", async (t) => {
    const { origin } = await serve(t, (response, { url }) =>
      url === '/live' ? stream(response, 'data: 1\n\n') : response.writeHead(500).end(),
    );
    const root = await start((builder) => builder.configureClient('api', origin), { auth: fakeAuth() });
    const { http } = await start(undefined, { parent: root });
    const records = watch(root.http.activity$).values;
    const error = await failure(http.createClient('api').json('/a', { method: 'PUT', scopes: ['write'] }));
    const live = watch(http.createClient(origin).sse$('/live'));
    await until(() => live.values.length);
    live.stop();

    const call = { provider: http, client: 'api', method: 'PUT', url: `${origin}/a`, kind: 'request', id: 1 };
    expect(records).to.have.length(4);
    expect(records[0]).to.deep.equal({ ...call, scopes: ['write'], phase: 'start' });
    expect(records[1]).to.include({ ...call, phase: 'end', status: 500, error });
    expect(records[1].duration).to.be.above(0);
    expect(records[3]).to.include({ client: origin, kind: 'stream', id: 2, status: 200, error: undefined });
  });

  it("works with an app's own copy of the module", async (t) => {
    const entryPoints = [fileURLToPath(new URL('index.ts', import.meta.url))];
    const { outputFiles } = await build({ entryPoints, bundle: true, format: 'esm', write: false });
    const copy = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
    const { origin, received } = await serve(t, (response) => response.writeHead(500).end());
    const options = { baseUri: origin, defaultScopes: ['read'], ctor: class extends copy.HttpClient {} };
    const root = await start((builder) => builder.configureClient('api', options), { auth: fakeAuth() });
    const child = await new ModulesConfigurator([copy.httpModule]).initialize(root);
    for (const { http } of [root, child]) {
      expect(await failure(http.createClient('api').json('/'))).to.be.instanceOf(HttpResponseError);
    }
    expect(received.map(({ headers }) => headers.authorization)).to.deep.equal([
      'Bearer secret-1',
      'Bearer secret-2',
    ]);
  });
});

describe('onEveryClient', () => {
  it('runs for clients however they are made, the outermost first, and before onCreate', async () => {
    const calls = [];
    const note = (who) => (client) => calls.push(`${who} ${client.uri}`);
    const parent = await start((http) =>
      http.onEveryClient(note('root')).configureClient('up', 'https://up.test'),
    );
    class Own extends HttpClient {}
    const { http } = await start(
      (own) =>
        own
          .configureClient('own', { baseUri: 'https://own.test', ctor: Own, onCreate: note('onCreate') })
          .onEveryClient(note('app')),
      { parent },
    );
    for (const client of ['own', 'up', 'https://url.test']) http.createClient(client);
    parent.http.createClient({ baseUri: '/options' });
    expect(calls).to.eql([
      'root https://own.test',
      'app https://own.test',
      'onCreate https://own.test',
      'root https://up.test',
      'app https://up.test',
      'root https://url.test',
      'app https://url.test',
      'root /options',
    ]);
  });
});

describe('a client that is configured with no address', () => {
  const marking = (mark) => (client) => (client.marks = [...(client.marks ?? []), mark]);

  it("adds to the parent's client, or to an endpoint", async () => {
    const up = { baseUri: 'https://up.test', defaultScopes: ['up'], onCreate: marking('root') };
    const parent = await start((http) => http.configureClient('up', up));
    const { http } = await start(
      (own) =>
        own
          .configureClient('up', marking('app'))
          .configureEndpoint('api', { baseUri: 'https://api.test', defaultScopes: ['read'] })
          .configureClient('api', { baseUri: undefined, defaultScopes: ['write'] }),
      { parent },
    );
    expect(endpointOf(http.createClient('up'))).to.eql(['https://up.test', 'up']);
    expect([http.createClient('up').marks, parent.http.createClient('up').marks]).to.eql([
      ['root', 'app'],
      ['root'],
    ]);
    expect(endpointOf(http.createClient('api'))).to.eql(['https://api.test', 'write']);
  });

  it('takes no scopes along to an address of its own', async () => {
    const parent = await start((http) =>
      http.configureClient('up', { baseUri: 'https://up.test', defaultScopes: ['up'] }),
    );
    const elsewhere = (client) => (client.uri = 'https://other.test');
    for (const init of ['https://other.test', elsewhere]) {
      const { http } = await start((own) => own.configureClient('up', init), { parent });
      expect(endpointOf(http.createClient('up'))).to.eql(['https://other.test']);
    }
  });
});
