import { describe, it } from 'node:test';
import { expect } from 'chai';
import { DocumentError, ModulesConfigurator } from '../core/index.ts';
import { configureHttp, configureHttpClient } from '../http/index.ts';
import { serve, until } from '../http/server.fixture.ts';
import { failure, fakeAuth } from '../http/tree.fixture.ts';
import { startDiscovery } from './discovery.fixture.ts';
import { configureServiceClient, enableServiceDiscovery, ServiceNotFoundError } from './index.ts';

const MINUTE = 60_000;
const people = { key: 'people', uri: '/people', scopes: ['people.read'] };

/** A server whose `/list` is `site.list`, or fails with that status, and a root that reads it. */
async function setUp(t, list: unknown = [people], options?) {
  const site = { list };
  const server = await serve(t, (response, { url }) => {
    if (!url.endsWith('/list')) response.end(JSON.stringify(url));
    else if (typeof site.list === 'number') response.writeHead(site.list).end();
    else if (site.list) response.end(JSON.stringify(site.list));
  });
  const errors = [];
  const auth = { module: fakeAuth((_count, { request }) => request.scopes.join()) };
  const root = await startDiscovery(
    (builder) =>
      builder
        .setServices(
          { url: 'list', scopes: ['list.read'] },
          { baseUrl: `${server.origin}/v1/config`, ...options },
        )
        .setOnError((error) => errors.push(error)),
    [configureHttp(), auth],
  );
  const loads = () => server.received.filter(({ url }) => url.endsWith('/list')).length;
  return { ...server, site, errors, root, loads, discovery: root.serviceDiscovery };
}

describe('configuring discovery', () => {
  it('uses the HTTP client named service_discovery', async (t) => {
    const { origin } = await setUp(t);
    const configurator = new ModulesConfigurator();
    configurator.addConfig(configureHttpClient('service_discovery', `${origin}/list`));
    enableServiceDiscovery(configurator);
    const { serviceDiscovery } = await configurator.initialize();
    expect(await serviceDiscovery.resolveService('people')).to.deep.equal({
      ...people,
      uri: `${origin}/people`,
      defaultScopes: people.scopes,
    });
  });

  it('uses a client by its key, or from a callback, with an endpoint', async (t) => {
    const { origin } = await setUp(t);
    for (const configure of [
      (builder) => builder.configureServiceDiscoveryClientByClientKey('own', '/list'),
      (builder) =>
        builder.configureServiceDiscoveryClient(async ({ requireInstance }) => ({
          httpClient: (await requireInstance('http')).createClient('own'),
          endpoint: '/list',
        })),
    ]) {
      const { serviceDiscovery } = await startDiscovery(configure, [configureHttpClient('own', origin)]);
      expect(await serviceDiscovery.resolveServices()).to.have.length(1);
    }
  });

  it('uses a custom client or its factory, and passes allow_cache on', async () => {
    const client = {
      resolveServices: async (allow) => [{ key: `all ${allow}`, uri: 'https://a.test', defaultScopes: [] }],
      async resolveService(_key, allow) {
        return (await this.resolveServices(allow))[0];
      },
    };
    for (const given of [client, async () => client]) {
      const { serviceDiscovery } = await startDiscovery((builder) =>
        builder.setServiceDiscoveryClient(given),
      );
      expect(serviceDiscovery.config.discoveryClient).to.equal(client);
      expect((await serviceDiscovery.resolveServices(false))[0].key).to.equal('all false');
      expect((await serviceDiscovery.resolveService('any', true)).key).to.equal('all true');
    }
  });

  it('takes an inline list, relative to its base', async () => {
    const { serviceDiscovery } = await startDiscovery((builder) =>
      builder.setServices([{ key: 'a', uri: 'api/a' }], { baseUrl: 'https://a.test/portal/config.json' }),
    );
    expect((await serviceDiscovery.resolveService('a')).uri).to.equal('https://a.test/portal/api/a');
  });

  it('starts with no source, and then says what to set', async () => {
    const { serviceDiscovery } = await startDiscovery(undefined, [configureHttp()]);
    for (const lookUp of [serviceDiscovery.resolveService('people'), serviceDiscovery.resolveServices()]) {
      const error = await failure(lookUp);
      expect(error).to.be.instanceOf(ServiceNotFoundError);
      expect(error.message).to.include('service_discovery');
    }
  });

  it("shares the parent's client, unless the child has its own service_discovery client", async (t) => {
    const { origin, loads } = await setUp(t);
    const own = configureHttpClient('service_discovery', `${origin}/list`);
    const root = await startDiscovery(undefined, [own]);
    const child = await startDiscovery(undefined, [configureHttp()], root);
    await Promise.all([root, child].map(({ serviceDiscovery }) => serviceDiscovery.resolveService('people')));
    expect(loads()).to.equal(1);
    await (await startDiscovery(undefined, [own], root)).serviceDiscovery.resolveServices();
    expect(loads()).to.equal(2);
  });
});

describe('the list of services', () => {
  it('is fetched on first use, with its own scopes', async (t) => {
    const { discovery, received } = await setUp(t);
    expect(await failure(discovery.resolveService('nobody'))).to.be.instanceOf(ServiceNotFoundError);
    expect(received.map(({ url, headers }) => [url, headers.authorization])).to.deep.equal([
      ['/v1/list', 'Bearer list.read'],
    ]);
  });

  it('serves its good entries, and reports each malformed one', async (t) => {
    const good = { key: 'good', uri: 'https://a.test', name: null, scopes: null, tags: null, extra: 1 };
    const { discovery, errors, origin } = await setUp(t, [
      null,
      { key: 'no-uri' },
      { key: 'script', uri: 'javascript:void 0' },
      { key: 'scoped', uri: 'https://a.test', scopes: 'read' },
      good,
      { ...good, uri: 'https://b.test' },
    ]);
    expect(await discovery.resolveServices()).to.deep.equal([
      { key: 'good', uri: 'https://a.test', extra: 1, scopes: [], defaultScopes: [] },
    ]);
    expect(errors.map(({ message }) => message.replace(`${origin}/v1/list: entry `, ''))).to.deep.equal([
      '1 (no key) is left out: "key" should be text.',
      '2 ("no-uri") is left out: "uri" should be an http(s) URL.',
      '3 ("script") is left out: "uri" should be an http(s) URL.',
      '4 ("scoped") is left out: "scopes" should be a list of text.',
      '6 ("good") is left out: "key" should be unique.',
    ]);
  });

  it('names the limit that it is over', async (t) => {
    const many = await setUp(t, Array(10_001).fill(people));
    expect((await failure(many.discovery.resolveServices())).message).to.include('limit of 10000');
    const large = await setUp(t, [people], { limits: { maxBytes: 10 } });
    expect((await failure(large.discovery.resolveServices())).message).to.include('maxBytes');
  });

  it('is kept for five minutes', async (t) => {
    t.mock.timers.enable({ apis: ['Date'] });
    const { discovery, loads } = await setUp(t);
    for (const [wait, expected] of [
      [0, 1],
      [5 * MINUTE - 1, 1],
      [1, 2],
    ]) {
      t.mock.timers.tick(wait);
      await Promise.all([discovery.resolveServices(), discovery.resolveService('people')]);
      expect(loads()).to.equal(expected);
    }
  });

  it('is given at once when expired only with allow_cache, while it refreshes', async (t) => {
    t.mock.timers.enable({ apis: ['Date'] });
    const { discovery, site, request } = await setUp(t);
    await discovery.resolveServices();
    t.mock.timers.tick(5 * MINUTE);
    site.list = undefined;
    expect(await discovery.resolveServices(true)).to.have.length(1);
    const fresh = discovery.resolveServices();
    (await request(1)).response.end('[]');
    expect(await fresh).to.have.length(0);
  });

  it('still serves when a refresh fails, without a new attempt for every request', async (t) => {
    t.mock.timers.enable({ apis: ['Date'] });
    const { discovery, site, errors, root } = await setUp(t);
    await discovery.resolveServices();
    t.mock.timers.tick(5 * MINUTE);
    site.list = 503;
    expect((await discovery.resolveService('people')).key).to.equal('people');
    expect(errors[0].message).to.include('503');
    await discovery.resolveService('people', true);
    expect(root.http.open.requests).to.equal(0);
    site.list = [];
    expect(await discovery.resolveServices()).to.have.length(0);
  });

  it('still serves when a refresh hangs', async (t) => {
    t.mock.timers.enable({ apis: ['Date', 'setTimeout'] });
    const { discovery, site, request } = await setUp(t);
    await discovery.resolveServices();
    t.mock.timers.tick(5 * MINUTE);
    site.list = undefined;
    const services = discovery.resolveServices();
    await request(1);
    t.mock.timers.tick(10_000);
    expect(await services).to.have.length(1);
  });

  it('is tried again after a failed first load', async (t) => {
    const { discovery, site } = await setUp(t, 500);
    expect(await failure(discovery.resolveService('people'))).to.be.instanceOf(DocumentError);
    site.list = [people];
    expect((await discovery.resolveService('people')).key).to.equal('people');
  });
});

describe('a client for a service', () => {
  const startApp = (root, ...more) =>
    startDiscovery(undefined, [configureHttp(), configureServiceClient('people'), ...more], root);

  it("has the service's address and scopes, and belongs to the instance that asked", async (t) => {
    const { root, received } = await setUp(t);
    const app = await startDiscovery(undefined, [configureHttp()], root);
    const onCreate = (created) => created.requestHandler.setHeader('X-App', 'a');
    const client = await app.serviceDiscovery.createClient('people', { onCreate });
    expect(await client.json('/1')).to.equal('/people/1');
    expect(received[1].headers).to.include({ authorization: 'Bearer people.read', 'x-app': 'a' });
    await app.dispose();
    expect((await failure(client.json('/1'))).name).to.equal('AbortError');
  });

  it('keeps the scopes that `onCreate` adds, on every request', async (t) => {
    const { root, received } = await setUp(t);
    const onCreate = ({ defaultScopes }) => defaultScopes.push('people.write');
    const app = await startDiscovery(
      undefined,
      [configureHttp(), configureServiceClient('people', { onCreate })],
      root,
    );
    const client = app.http.createClient('people');
    await client.json('/1');
    await client.json('/2');
    expect(received.slice(1).map(({ headers }) => headers.authorization)).to.eql(
      Array(2).fill('Bearer people.read,people.write'),
    );
  });

  it('can be registered on another configurator, under an alias', async (t) => {
    const { discovery, origin } = await setUp(t);
    const configurator = new ModulesConfigurator();
    await discovery.configureClient('people', configurator);
    await discovery.configureClient({ key: 'people', alias: 'staff' }, configurator);
    const { http } = await configurator.initialize();
    for (const name of ['people', 'staff']) {
      expect(http.createClient(name)).to.deep.include({
        uri: `${origin}/people`,
        defaultScopes: people.scopes,
      });
    }
  });

  it('does not hold up the start: its first request waits for the list', async (t) => {
    const { root, request, received } = await setUp(t, null);
    const { http } = await startApp(root);
    const answer = http.createClient('people').json('/1');
    (await request(0)).response.end(JSON.stringify([people]));
    expect(await answer).to.equal('/people/1');
    expect(received[1].headers.authorization).to.equal('Bearer people.read');
  });

  it('knows its address from the start once the list has loaded', async (t) => {
    const { root, discovery, origin } = await setUp(t);
    await discovery.resolveServices();
    const client = (await startApp(root)).http.createClient('people');
    expect(client).to.deep.include({ uri: `${origin}/people`, defaultScopes: people.scopes });
  });

  it('works at the root, for its children too, and follows a service that moves', async (t) => {
    t.mock.timers.enable({ apis: ['Date'] });
    const { origin, site, loads } = await setUp(t, [{ key: 'people', uri: '/old' }]);
    const root = await startApp(undefined, configureHttpClient('service_discovery', `${origin}/list`));
    const client = (await startDiscovery(undefined, [configureHttp()], root)).http.createClient('people');
    expect(await client.json('')).to.equal('/old');
    site.list = [{ key: 'people', uri: '/new' }];
    t.mock.timers.tick(5 * MINUTE);
    expect(await client.json('')).to.equal('/old');
    await until(() => loads() === 2 && root.http.open.requests === 0);
    expect(await client.json('')).to.equal('/new');
  });

  it("falls back on the parent's client for an unknown service, but not in an outage", async (t) => {
    const { root, origin, site } = await setUp(t, 503);
    const parent = await startDiscovery(undefined, [configureHttpClient('people', `${origin}/parent`)], root);
    const client = (await startApp(parent)).http.createClient('people');
    expect((await failure(client.json(''))).message).to.include('503');
    site.list = [];
    expect(await client.json('')).to.equal('/parent');
    const orphan = (await startApp(root)).http.createClient('people');
    expect(await failure(orphan.json(''))).to.be.instanceOf(ServiceNotFoundError);
  });
});

describe('a discovered client that is also configured with no address', () => {
  for (const scopes of [undefined, ['people.write']]) {
    const token = scopes?.join() ?? 'people.read';
    it(`keeps the service's address, with ${scopes ? 'scopes of its own' : 'its scopes'}`, async (t) => {
      const { root, received } = await setUp(t);
      const onCreate = (client) => client.requestHandler.setHeader('x-app', 'a');
      const own = configureHttpClient('people', scopes ? { onCreate, defaultScopes: scopes } : onCreate);
      const { http } = await startDiscovery(undefined, [own, configureServiceClient('people')], root);
      expect(await http.createClient('people').json('/7')).to.equal('/people/7');
      expect(received.at(-1).headers).to.include({ 'x-app': 'a', authorization: `Bearer ${token}` });
    });
  }
});

describe("a team's own discovery", () => {
  it('may leave out defaultScopes, which readers still get', async () => {
    const service = { key: 'a', uri: 'https://a.test', scopes: ['a'] };
    const client = { resolveServices: async () => [service], resolveService: async () => service };
    const { serviceDiscovery } = await startDiscovery((builder) => builder.setServiceDiscoveryClient(client));
    expect((await serviceDiscovery.resolveService('a')).defaultScopes).to.eql(['a']);
  });

  it('loads a list of another shape with a token, which is then checked, cached and shared', async (t) => {
    const systems = [{ code: 'people', at: 'https://people.test' }, { code: 'broken' }];
    const { origin, received } = await serve(t, (response) => response.end(JSON.stringify({ systems })));
    const errors = [];
    const loader = async ({ http, signal }) => {
      const found = await http
        .createClient({ baseUri: origin, defaultScopes: ['list'] })
        .json('/', { signal });
      return found.systems.map(({ code, at }) => ({ key: code, uri: at }));
    };
    const root = await startDiscovery(
      (builder) => builder.setServiceLoader(loader).setOnError(({ message }) => errors.push(message)),
      [configureHttp(), { module: fakeAuth() }],
    );
    const child = await startDiscovery(undefined, [], root);
    const found = await Promise.all(
      [root, child].map((each) => each.serviceDiscovery.resolveService('people')),
    );
    await root.serviceDiscovery.resolveServices();
    expect(found.map(({ uri }) => uri)).to.eql(['https://people.test', 'https://people.test']);
    expect(received.map(({ headers }) => headers.authorization)).to.eql(['Bearer secret-1']);
    expect(errors).to.eql([
      'The service loader: entry 2 ("broken") is left out: "uri" should be an http(s) URL.',
    ]);
  });

  it('gives up on a loader that hangs, and calls it again for the next caller', async (t) => {
    t.mock.timers.enable({ apis: ['setTimeout'] });
    const signals = [];
    const loader = ({ signal }) => (signals.push(signal) === 1 ? new Promise(() => {}) : []);
    const { serviceDiscovery } = await startDiscovery(
      (builder) => builder.setServiceLoader(loader).setOnError(() => {}),
      [configureHttp()],
    );
    const hung = failure(serviceDiscovery.resolveServices());
    await new Promise(setImmediate);
    t.mock.timers.tick(30_000);
    expect((await hung).message).to.equal('The service loader did not finish within 30000 ms.');
    expect([signals[0].aborted, await serviceDiscovery.resolveServices()]).to.eql([true, []]);
  });
});
