import { describe, it } from 'node:test';
import { expect } from 'chai';
import { AuthError, authModule } from '../auth/index.ts';
import { configureHttp, HttpClient, HttpTokenError } from '../http/index.ts';
import { serve, stream, until } from '../http/server.fixture.ts';
import { failure, watch } from '../http/tree.fixture.ts';
import { startDiscovery } from './discovery.fixture.ts';
import { configureServiceClient } from './index.ts';

/** Each account's list has the service `orders` under a path of its own. A path with "held" is not answered. */
async function setUp(t, first: string | null = 'planner') {
  const server = await serve(t, (response, { url, headers }) => {
    const account = headers.authorization.replace('Bearer ', '');
    if (url === '/list')
      response.end(JSON.stringify([{ key: 'orders', uri: `/${account}`, scopes: ['orders'] }]));
    else if (url.endsWith('/events')) stream(response, 'data: 1\n\n');
    else if (!url.includes('held')) response.end(JSON.stringify(`${account} ${url}`));
  });
  let present = first;
  let signIn;
  const signedIn = new Promise((resolve) => (signIn = resolve));
  const tokens = async () => present ?? signedIn;
  const root = await startDiscovery(
    (builder) => builder.setServices({ url: `${server.origin}/list`, scopes: ['list'] }),
    [
      configureHttp(),
      configureServiceClient('orders'),
      { module: authModule, configure: (auth) => auth.setTokenProvider(tokens, first && { id: first }) },
    ],
  );
  function become(id: string | null) {
    signIn((present = id));
    root.auth.setTokenProvider(tokens, id && { id });
  }
  const held = async () => {
    await until(() => server.received.at(-1)?.url.includes('held'));
    return server.received.at(-1);
  };
  return { ...server, ...root, become, held };
}

describe('at a change of account', () => {
  it("clients that were kept go to the next one's own address", async (t) => {
    class Versioned extends HttpClient {
      constructor(uri) {
        super(`${uri}/v2`);
      }
    }
    const { http, serviceDiscovery, become } = await setUp(t);
    const clients = [
      http.createClient('orders'),
      await serviceDiscovery.createClient('orders'),
      await serviceDiscovery.createClient('orders', { ctor: Versioned }),
    ];
    const answers = () => Promise.all(clients.map((client) => client.json('/7')));
    expect(await answers()).to.eql(['planner /planner/7', 'planner /planner/7', 'planner /planner/v2/7']);
    become('viewer');
    expect(http.createClient('orders').uri).to.equal('');
    expect(await answers()).to.eql(['viewer /viewer/7', 'viewer /viewer/7', 'viewer /viewer/v2/7']);
  });

  it('a write fails, and its 401 does not have it sent again', async (t) => {
    const { http, become, held, received } = await setUp(t);
    const write = failure(http.createClient('orders').json('/held', { method: 'POST', body: {} }));
    (await held()).response.writeHead(401).end();
    become('viewer');
    const error = await write;
    expect(error).to.be.instanceOf(HttpTokenError);
    expect(error.cause).to.be.instanceOf(AuthError).and.include({ reason: 'account-changed' });
    await http.createClient('orders').json('/7');
    expect(received.filter(({ method }) => method === 'POST')).to.have.length(1);
  });

  it('a stream fails, and does not connect again', async (t) => {
    const { http, become, received } = await setUp(t);
    const { values, ended } = watch(http.createClient('orders').sse$('/events', null, { reconnect: true }));
    await until(() => values.length);
    become(null);
    expect(await ended).to.be.instanceOf(HttpTokenError);
    await received.at(-1).closed;
    expect(http.open).to.eql({ requests: 0, streams: 0 });
  });
});

it('a first sign-in lets the calls that wait for it go on', async (t) => {
  const { http, become } = await setUp(t, null);
  const call = http.createClient('orders').json('/7');
  become('planner');
  expect(await call).to.equal('planner /planner/7');
});

it('the list is fetched again when the clock has been set back', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: 7_200_000 });
  const { serviceDiscovery, received } = await setUp(t);
  await serviceDiscovery.resolveServices();
  t.mock.timers.setTime(3_600_000);
  await serviceDiscovery.resolveServices();
  expect(received).to.have.length(2);
});
