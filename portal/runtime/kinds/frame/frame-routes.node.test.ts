import assert from 'node:assert/strict';
import { it } from 'node:test';
import { BehaviorSubject } from 'rxjs';
import { NavigationProvider } from '../../../../modules/navigation/provider.ts';
import { PLACE } from '../../../../modules/navigation/place.ts';
import { FrameGuards, PROBE_TIMEOUT_MS } from './frame-guards.ts';
import { FrameRoutes } from './frame-routes.ts';

const SITE = 'https://site.test';

/** An app that routes in memory, and a page that does what the test says. `log` has what the portal asked of it. */
function setUp() {
  const navigation = new NavigationProvider({ history: 'memory' });
  const hidden$ = new BehaviorSubject(false);
  const log = [];
  let [turn, keys, key] = [0, 0, ''];
  const connection = {
    isJoined: true,
    isOverLimit: false,
    mayAct: () => !connection.isOverLimit,
    send: ({ type, url }) => type === 'show' && log.push(`show ${url.replace(SITE, '')}`),
  };
  const load = (url) => log.push(`load ${url.replace(SITE, '')}`);
  const routes = new FrameRoutes({ entry: new URL(`${SITE}/`), navigation, hidden$, connection, load });
  const report = (path, push) => routes.onRoute({ url: SITE + path, key, push, turn, scroll: 0 });
  const page = {
    arrive(path) {
      [turn, key] = [0, `k${++keys}`];
      routes.onJoin();
      report(path, false);
    },
    follow(path, arrival = path) {
      routes.onLeave({ url: SITE + path, push: true, scroll: 0 });
      page.arrive(arrival);
    },
    push(path) {
      key = `k${++keys}`;
      report(path, true);
    },
    replace: (path) => report(path, false),
  };
  const setHidden = (hidden) => {
    navigation.suspended = hidden;
    hidden$.next(hidden);
  };
  const { history } = PLACE.get(navigation);
  const place = () => `${history.position} ${navigation.path.pathname}${navigation.path.search}`;
  routes.start();
  page.arrive('/');
  log.length = 0;
  return { navigation, history, connection, routes, page, log, place, setHidden };
}

it('adds one entry for a link, at the end of its redirects, and none for a reload', () => {
  const { page, place } = setUp();
  page.follow('/old', '/new');
  assert.equal(place(), '1 /new');
  page.arrive('/new');
  page.follow('/save', '/new');
  assert.equal(place(), '1 /new');
});

it("loads a server's page again, even for an address that it has had", () => {
  const { navigation, page, log } = setUp();
  page.replace('/?filter=a');
  page.follow('/');
  navigation.go(-1);
  page.arrive('/?filter=a');
  page.replace('/?filter=b');
  void navigation.push('/?filter=a');
  assert.deepEqual(log, ['load /?filter=a', 'load /?filter=a']);
});

it('sends a router to its own entries and to any fragment, and loads any other route', () => {
  const { navigation, page, log } = setUp();
  page.push('/list');
  navigation.go(-1);
  void navigation.push('/list');
  void navigation.push('/list#end');
  void navigation.push('/item');
  assert.deepEqual(log, ['show /', 'show /list', 'show /list#end', 'load /item']);
});

it('ignores a report that has crossed its own order', () => {
  const { navigation, page, place } = setUp();
  page.push('/list');
  navigation.go(-1);
  page.replace('/list?late');
  assert.equal(place(), '0 /');
});

it('keeps the route while the frame is elsewhere, and comes back with one step', () => {
  const { navigation, routes, page, log, place } = setUp();
  page.follow('/list');
  routes.onLeave({ url: 'https://other.test/', push: true, scroll: 0 });
  routes.onStranger();
  assert.equal(place(), '2 /list');
  navigation.go(-1);
  assert.deepEqual(log, ['load /list']);
});

it('writes nothing while hidden, and catches up when shown', () => {
  const { page, place, setHidden } = setUp();
  setHidden(true);
  page.replace('/later');
  assert.equal(place(), '0 /');
  setHidden(false);
  assert.equal(place(), '0 /later');
});

it('makes one late entry of the moves that were over the limit', (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const { connection, page, place } = setUp();
  connection.isOverLimit = true;
  for (const path of ['/a', '/b', '/c']) page.push(path);
  page.replace('/d');
  connection.isOverLimit = false;
  assert.equal(place(), '0 /');
  t.mock.timers.tick(1000);
  assert.equal(place(), '1 /d');
});

it('lets the user leave a page that does not answer, and asks them if it objects', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const navigation = new NavigationProvider({ history: 'memory' });
  const probes = [];
  const guards = new FrameGuards(
    navigation,
    { isJoined: true, send: ({ probe }) => probes.push(probe) },
    () => false,
  );
  const confirm = t.mock.fn(() => false);
  navigation.setConfirm(confirm);

  const unanswered = navigation.push('/a');
  t.mock.timers.tick(PROBE_TIMEOUT_MS);
  assert.equal(await unanswered, true);

  guards.isDirty = true;
  const refused = navigation.push('/b');
  guards.onProbed(probes[0], false);
  guards.onProbed(probes[1], true);
  assert.equal(await refused, false);
  assert.equal(confirm.mock.callCount(), 1);
});
