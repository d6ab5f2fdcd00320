import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, it, type TestContext } from 'node:test';
import { expect } from 'chai';
import { createParser } from 'eventsource-parser';
import { createPortfolio, relationsOf } from './data/portfolio.ts';
import { AccessError } from './identity/index.ts';
import { createLocalServices, type LocalServices } from './index.ts';
import { EVENT_INTERVAL_MS } from './routes/activity.ts';
import { createSampleApi } from './sample-api.ts';

const HOST_ORIGIN = 'http://localhost:2';
const ORDERS = '/api/work-orders/facilities/f-1001-1/orders';
const STEPS = '/api/handover/projects/p-1001/steps';
const EVENTS = '/api/activity/projects/p-1001/events';
const CONNECTIONS = '/api/activity/projects/p-1001/connections';

type Init = Omit<RequestInit, 'headers'> & { headers?: Record<string, string> };

/** Here a token is just a role. Real ones are the identity provider's tests' business. */
function sampleApi(audiences: string[] = []) {
  return createSampleApi({
    hostOrigins: [HOST_ORIGIN],
    async authorize({ headers }, { audience, role }) {
      audiences.push(audience);
      if (role && headers.authorization !== role) throw new AccessError(403, `Needs ${role}.`);
      return { sub: headers.authorization, name: headers.authorization };
    },
  });
}

async function start(test: TestContext, services: LocalServices = sampleApi()) {
  const server = createServer((request, response) =>
    services.handle(request, response, () => response.writeHead(418).end()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  test.after(() => server.close().closeAllConnections());
  const send = (path: string, { headers, ...init }: Init = {}) =>
    fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`, {
      ...init,
      headers: { authorization: 'planner', 'content-type': 'application/json', ...headers },
    });
  const json = async (path: string, init?: Init) => (await send(path, init)).json();
  const contexts = (query: Record<string, string>, path = '') =>
    json(`/api/context/contexts/${path}?${new URLSearchParams({ 'api-version': '1.0', ...query })}`);
  const titles = async (query: Record<string, string>) => (await contexts(query)).map(({ title }) => title);
  const patch = (path: string, body: unknown, headers = {}) =>
    json(path, { method: 'PATCH', body: JSON.stringify(body), headers });
  return { send, json, contexts, titles, patch };
}

function expectRefusal(answer: { status: number; message: string }, status: number, words: string) {
  expect(answer.status).to.equal(status);
  expect(answer.message).to.contain(words);
}

describe('the sample data', () => {
  const entities = [...createPortfolio().values()];

  it('has over 2,000 entities with distinct titles, apart from assets, the same each time', () => {
    const titles = entities.map(({ title }) => title);
    const named = entities.filter(({ type }) => type !== 'asset').map(({ title }) => title);
    expect(new Set(named).size).to.equal(named.length).and.be.above(2000);
    expect(Array.from(createPortfolio().values(), ({ title }) => title)).to.deep.equal(titles);
  });

  it('relates every entity to others, both ways', () => {
    const isLinked = (entity) =>
      relationsOf(entity).length > 0 &&
      relationsOf(entity).every((other) => relationsOf(other).includes(entity));
    expect(entities.every(isLinked)).to.equal(true);
  });
});

describe('the local services', () => {
  it('refuse every route without a valid token, and serve sign-in beside them', async (test) => {
    const { send } = await start(
      test,
      createLocalServices({ origin: 'http://localhost:1', hostOrigins: [] }),
    );
    const reads = [
      '/api/services',
      '/api/context/contexts',
      '/api/projects/p-1001/summary',
      ORDERS,
      STEPS,
      EVENTS,
    ];
    const writes = [`PATCH ${ORDERS}/WO-100110`, `PATCH ${STEPS}/1`, `DELETE ${CONNECTIONS}`];
    for (const call of [...reads.map((path) => `GET ${path}`), ...writes]) {
      const [method, path] = call.split(' ');
      const { status, headers } = await send(path, { method, headers: { authorization: 'Bearer made-up' } });
      expect([status, headers.get('www-authenticate')], call).to.deep.equal([401, 'Bearer']);
    }
    expect((await send('/oidc/.well-known/openid-configuration')).status).to.equal(200);
    expect((await send('/apiary')).status).to.equal(418);
  });

  it('list each service with the scope that its routes then demand', async (test) => {
    const audiences = [];
    const { json } = await start(test, sampleApi(audiences));
    const services = await json('/api/services');
    for (const { uri } of services) await json(uri);
    expect(services.map(({ key }) => key)).to.have.members([
      'context',
      'projects',
      'work-orders',
      'activity',
      'handover',
      'roster',
      'settings',
      'bookmarks',
    ]);
    expect(audiences.map((audience) => `${audience}/.default`)).to.deep.equal([
      'api://discovery/.default',
      ...services.flatMap(({ scopes }) => scopes),
    ]);
  });

  it('let only the listed origins read answers, refusals included', async (test) => {
    const { send } = await start(test);
    const from = async (origin: string, method: string) =>
      (
        await send('/api/none', {
          method,
          headers: { origin, 'access-control-request-headers': 'last-event-id' },
        })
      ).headers;
    expect((await from(HOST_ORIGIN, 'OPTIONS')).get('access-control-allow-headers')).to.equal(
      'last-event-id',
    );
    expect((await from(HOST_ORIGIN, 'GET')).get('access-control-allow-origin')).to.equal(HOST_ORIGIN);
    expect((await from('http://localhost:3', 'OPTIONS')).has('access-control-allow-origin')).to.equal(false);
  });

  it('explain a wrong address or method', async (test) => {
    const { json } = await start(test);
    expectRefusal(await json('/api/none'), 404, '/api/services lists them');
    expectRefusal(await json('/api/projects/p-1001'), 404, '/:id/summary');
    expectRefusal(await json('/api/projects/f-1001-1/summary'), 404, 'the id of a facility');
    expectRefusal(await json('/api/projects/100%/summary'), 400, '%25');
    expectRefusal(await json(ORDERS, { method: 'POST' }), 405, 'Use GET');
  });
});

describe('the context service', () => {
  it('searches whatever the case, accents and order of words', async (test) => {
    const { titles } = await start(test);
    const found = async ($search: string) => titles({ $search, $filter: "type in ('Project')" });
    expect(await found('solar BJORKESKJAER')).to.deep.equal(['Bjørkeskjær Solar Park']);
    expect(await found('A\u030asgrunn grid')).to.deep.equal(['Åsgrunn Grid Link']);
    expect(await found('cote d’ardoise hydrogen')).to.deep.equal(["Côte d'Ardoise Hydrogen Plant"]);
    expect(await found('p-1001')).to.deep.equal(['Alder Bay Wind Farm']);
  });

  it('takes quotes, ampersands and percent signs as text', async (test) => {
    const { titles } = await start(test);
    expect(await titles({ $search: '"North" Grid' })).to.include('Kestrel "North" Grid Link');
    expect(await titles({ $search: 'Thistle & Thorn Wind' })).to.include('Thistle & Thorn Wind Farm');
    expect(await titles({ $search: '100%' })).to.have.length(25);
    expect(await titles({ $search: '.*' })).to.deep.equal([]);
  });

  it('puts titles that start as typed first', async (test) => {
    const { titles } = await start(test);
    expect((await titles({ $search: 'i' }))[0]).to.match(/^[IÎ]/);
  });

  it('bounds the number of results', async (test) => {
    const { contexts } = await start(test);
    expect(await contexts({})).to.have.length(25);
    expect(await contexts({ $top: '100' })).to.have.length(100);
    for (const $top of ['101', '0', '1.5', '']) expectRefusal(await contexts({ $top }), 400, 'from 1 to 100');
  });

  it('filters by type and external id, with doubled quotes inside values', async (test) => {
    const { titles } = await start(test);
    const $filter = "type in ('it''s, and ''facility''', 'project') and externalId eq 'P-1001'";
    expect(await titles({ $filter })).to.deep.equal(['Alder Bay Wind Farm']);
    expect(await titles({ $filter: "type in ('x'',''project')" })).to.deep.equal([]);
  });

  it('names the part of a filter that it cannot read', async (test) => {
    const { contexts } = await start(test);
    expectRefusal(await contexts({ $filter: "type eq 'project' and size gt 3" }), 400, '"size gt 3"');
    for (const $filter of ["type in ('it's')", 'type in ()', "type eq 'project' and"]) {
      expectRefusal(await contexts({ $filter }), 400, '$filter cannot be read');
    }
  });

  it('gives an item and its relations by id', async (test) => {
    const { contexts, json } = await start(test);
    const facilities = await contexts({ $filter: "type in ('facility')" }, 'p-1001/relations');
    const projects = await contexts({ $filter: "type in ('project')" }, 'f-1001-2/relations');
    expect(facilities.map(({ id }) => id)).to.deep.equal(['f-1001-1', 'f-1001-2', 'f-1001-3', 'f-1001-4']);
    expect(projects).to.deep.equal([await contexts({}, 'p-1001/')]);
    expect(projects[0]).to.include({ title: 'Alder Bay Wind Farm', source: 'Fictional sample data' });
    expectRefusal(await contexts({}, 'a%2Fb/'), 404, 'the id "a/b"');
    expectRefusal(await json('/api/context/contexts/p-1001/'), 400, 'api-version=1.0');
  });
});

describe('the work order service', () => {
  it('keeps an edit, and counts it in the summary of the project', async (test) => {
    const { json, patch } = await start(test);
    const open = async () => (await json('/api/projects/p-1001/summary')).facilities[0].openOrders;
    const before = await open();
    const changes = { status: 'done', notes: '<b>Søn</b> & "100%"' };
    expect(await patch(`${ORDERS}/WO-100110`, changes)).to.include(changes);
    expect((await json(ORDERS))[0]).to.include(changes);
    expect(await open()).to.equal(before - 1);
  });

  it('gives the orders in pages, filtered and sorted', async (test) => {
    const { json } = await start(test);
    const all = await json(ORDERS);
    const [first, last] = [await json(`${ORDERS}?page=1`), await json(`${ORDERS}?page=9`)];
    expect([...first.orders, ...last.orders]).to.deep.equal(all);
    expect(last).to.include({ page: 2, pages: 2, total: all.length });
    const open = all.filter(({ status }) => status === 'open');
    expect((await json(`${ORDERS}?page=1&status=open`)).orders).to.deep.equal(open.slice(0, 5));
    expect((await json(`${ORDERS}?page=1&id=${all[5].id}`)).orders).to.deep.equal([all[5]]);
    expect((await json(`${ORDERS}?page=1&sort=priority`)).orders[0].priority).to.equal('high');
    expectRefusal(await json(`${ORDERS}?page=0`), 400, '"page" should be a whole number');
  });

  it("keeps a planner's attachment, byte for byte", async (test) => {
    const { json, send } = await start(test);
    const path = `${ORDERS}/WO-100110/attachment`;
    const put = { method: 'PUT', body: new Uint8Array([0, 255, 10]) };
    expectRefusal(await json(path, put), 400, 'needs a name');
    expectRefusal(
      await json(`${path}?name=a`, { ...put, headers: { authorization: 'viewer' } }),
      403,
      'planner',
    );
    expectRefusal(await json(path), 404, 'no attachment');
    expect((await json(`${path}?name=S%C3%B8n.bin`, put)).attachment).to.eql({ name: 'Søn.bin', size: 3 });
    expect(new Uint8Array(await (await send(path)).arrayBuffer())).to.eql(put.body);
  });

  it('says why it refuses an edit, and applies none of it', async (test) => {
    const { json, patch } = await start(test);
    const before = await json(ORDERS);
    const order = `${ORDERS}/WO-100110`;
    const raw = (body: string | Buffer) => json(order, { method: 'PATCH', body });
    expectRefusal(await patch(order, { notes: 'x' }, { authorization: 'viewer' }), 403, 'planner');
    expectRefusal(await patch(`${ORDERS}/WO-100111`, { notes: 'x', status: 'done' }), 409, 'work permit');
    expectRefusal(await patch(`${ORDERS}/WO-1`, {}), 404, '"WO-1"');
    expectRefusal(await patch(order, { notes: 'x', status: 'lost' }), 400, '"status" should be one of: open');
    expectRefusal(await patch(order, { title: '  ' }), 400, '"title" should not be empty');
    expectRefusal(await patch(order, { notes: null }), 400, '"notes" should be text');
    expectRefusal(await patch(order, { notes: 'x'.repeat(2001) }), 400, 'at most 2000');
    expectRefusal(await patch(order, { id: 'x' }), 400, 'cannot have "id"');
    expectRefusal(await patch(order, []), 400, 'should be an object');
    expectRefusal(await patch(order, { notes: 'x'.repeat(200_000) }), 413, '64000 bytes');
    expectRefusal(await patch(order, {}, { 'content-type': 'text/plain' }), 415, 'application/json');
    expectRefusal(await raw('{'), 400, 'not JSON');
    expectRefusal(await raw(Buffer.from('{"notes":"é"}', 'latin1')), 400, 'UTF-8');
    expect(await json(ORDERS)).to.deep.equal(before);
  });
});

describe('the handover service', () => {
  it('serves planners only, and keeps what they tick for that project', async (test) => {
    const { json, patch } = await start(test);
    expectRefusal(await json(STEPS, { headers: { authorization: 'viewer' } }), 403, 'planner');
    expectRefusal(await patch(`${STEPS}/7`, {}), 400, 'needs "done"');
    expectRefusal(await patch(`${STEPS}/8`, { done: true }), 404, 'from 1 to 7');
    await patch(`${STEPS}/7`, { done: true });
    expect((await json(STEPS))[6].done).to.equal(true);
    expect((await json(STEPS.replace('1001', '1002')))[6].done).to.equal(false);
  });
});

describe('the activity stream', () => {
  const NOW = 1000;

  async function startAt(test: TestContext, services?: LocalServices) {
    test.mock.timers.enable({ apis: ['Date', 'setInterval'], now: NOW * EVENT_INTERVAL_MS });
    const { send, json } = await start(test, services);
    async function connect(headers = {}, path = EVENTS) {
      const reader = (await send(path, { headers })).body.pipeThrough(new TextDecoderStream()).getReader();
      const events = [];
      const parser = createParser({ onEvent: (event) => events.push(event) });
      return async function take(count: number) {
        while (events.length < count) parser.feed((await reader.read()).value);
        return events.splice(0, count);
      };
    }
    return { json, connect };
  }
  const outcome = (reading: Promise<unknown>) =>
    reading.then(
      () => 'read',
      () => 'cut',
    );

  it('starts with the latest events, and adds one as time passes', async (test) => {
    const take = await (await startAt(test)).connect();
    expect((await take(8)).at(-1).id).to.equal('1000');
    test.mock.timers.tick(EVENT_INTERVAL_MS);
    expect((await take(1))[0].id).to.equal('1001');
  });

  it('resumes after Last-Event-ID with the same events, at most a hundred', async (test) => {
    const { connect } = await startAt(test);
    const whole = await (await connect())(8);
    expect(await (await connect({ 'last-event-id': '997' }))(3)).to.deep.equal(whole.slice(-3));
    expect((await (await connect({ 'last-event-id': '0' }))(1))[0].id).to.equal('901');
  });

  it('refuses an id that it never sent', async (test) => {
    const { json } = await startAt(test);
    for (const id of ['x', '-1', '1001']) {
      expectRefusal(
        await json(EVENTS, { headers: { 'last-event-id': id } }),
        400,
        `"${id}" is not from this`,
      );
    }
  });

  it('cuts the connections of one project on request, and all of them on close', async (test) => {
    const services = sampleApi();
    const { json, connect } = await startAt(test, services);
    const [first, second] = [await connect(), await connect({}, EVENTS.replace('1001', '1002'))];
    expect(await json(CONNECTIONS, { method: 'DELETE' })).to.deep.equal({ dropped: 1 });
    expect([await outcome(first(9)), await outcome(second(8))]).to.deep.equal(['cut', 'read']);
    services.close();
    expect(await outcome(second(1))).to.equal('cut');
  });
});

describe('the services for what a user keeps', () => {
  const asViewer = { authorization: 'viewer' };

  it('keep settings for each account and app, one key at a time', async (test) => {
    const { json, patch } = await start(test);
    const path = '/api/settings/apps/diary/settings';
    await Promise.all(['a', 'b', 'c'].map((key) => patch(path, { version: 1, key, value: null })));
    expect(await patch(path, { version: 1, key: 'c' })).to.deep.equal({
      version: 1,
      values: { a: null, b: null },
    });
    expect((await json(path, { headers: asViewer })).values).to.deep.equal({});
    expect((await json('/api/settings/apps/chart/settings')).values).to.deep.equal({});
    expectRefusal(await patch(path, { version: 2, key: 'a' }), 400, '"version" should be 1');
  });

  it('show a view to others only while it is shared, and let only its owner change it', async (test) => {
    const { json, patch } = await start(test);
    const [list, path] = ['/api/bookmarks/bookmarks', '/api/bookmarks/bookmarks/v1'];
    const put = { method: 'PUT', body: JSON.stringify({ version: 1, name: 'Open', appKey: 'diary' }) };
    expect(await json(path, put)).to.include({ id: 'v1', name: 'Open', isOwn: true });
    expectRefusal(await json(path, { ...put, headers: asViewer }), 409, 'is taken');
    expectRefusal(await json(path, { headers: asViewer }), 404, 'not shared');

    expect(await patch(path, { version: 1, isShared: true })).to.include({ name: 'Open', isShared: true });
    expect(await json(list, { headers: asViewer })).to.deep.equal([]);
    await json(`${path}/favorite`, { method: 'PUT', headers: asViewer });
    expect((await json(list, { headers: asViewer }))[0]).to.include({ isOwn: false, isFavorite: true });
    expectRefusal(await patch(path, { version: 1, name: 'Mine' }, asViewer), 403, "another account's");
    expectRefusal(await json(path, { method: 'DELETE', headers: asViewer }), 403, "another account's");

    await patch(path, { version: 1, isShared: false });
    expect(await json(list, { headers: asViewer })).to.deep.equal([]);
    await json(path, { method: 'DELETE' });
    expect(await json(list)).to.deep.equal([]);
  });
});
