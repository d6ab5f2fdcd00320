import { expect } from 'chai';
import {
  blockStorage,
  endTestPortals,
  failureOf,
  fillStorage,
  idle,
  startTestPortal,
} from '../../portal/testing/user-data.fixture.ts';
import { enableBookmark } from './index.ts';

const KEY = 'portico.bookmarks:%2F:planner:';
const items = ['north', 'south'].map((id) => ({ id, type: 'project', title: id.toUpperCase() }));
const namesOf = async (provider) => (await provider.getAllBookmarks()).map(({ name }) => name);

async function openDiary(options?) {
  const portal = await startTestPortal({ context: { items }, configure: enableBookmark, ...options });
  await portal.root.navigation.push('/apps/diary/week?day=2#noon');
  await portal.root.context.setCurrentContextByIdAsync('north');
  const app = await portal.open('diary');
  async function wander() {
    await app.navigation.navigate('/year', { force: true });
    await portal.root.context.setCurrentContextByIdAsync('south', { confirmed: true });
  }
  const place = () => [app.navigation.path.pathname, portal.root.context.currentContext.id];
  return { portal, app, bookmark: app.bookmark, wander, place };
}

describe('saved views in the browser', () => {
  afterEach(endTestPortals);

  it('saves the app, its route, the context and what its generators give', async () => {
    const { bookmark } = await openDiary();
    bookmark.addPayloadGenerator(async () => ({ filter: 'open' }));
    bookmark.addPayloadGenerator((payload) => void (payload.rows = 5));
    bookmark.addPayloadGenerator(() => ({ removed: true }))();
    const { id } = await bookmark.createBookmark({ name: ' Open ', payload: { given: 1 } });
    const view = await (await openDiary()).bookmark.getBookmark(id);
    expect(view).to.deep.include({
      name: 'Open',
      appKey: 'diary',
      path: '/week?day=2#noon',
      context: { id: 'north', name: 'NORTH', type: 'project' },
      payload: { given: 1, filter: 'open', rows: 5 },
    });
    expect(view.created).to.be.instanceOf(Date);
    expect(JSON.parse(localStorage.getItem(KEY + id)).version).to.equal(1);
  });

  it('shows an app its own views, the portal all, and another account none', async () => {
    const { portal, bookmark } = await openDiary();
    const chart = await portal.open('chart');
    await bookmark.createBookmark({ name: 'View 10' });
    const other = await chart.bookmark.createBookmark({ name: 'View 9' });
    expect(await namesOf(bookmark)).to.deep.equal(['View 10']);
    expect(await namesOf(portal.root.bookmark)).to.deep.equal(['View 9', 'View 10']);
    await portal.root.bookmark.setCurrentBookmark(other.id);
    expect([bookmark.currentBookmark, chart.bookmark.currentBookmark.name]).to.deep.equal([null, 'View 9']);
    expect((await failureOf(bookmark.setCurrentBookmark(other))).message).to.match(/only its own views/);
    portal.switchTo('viewer');
    expect(await namesOf(portal.root.bookmark)).to.deep.equal([]);
    expect((await portal.open('chart')).bookmark.currentBookmark).to.equal(null);
  });

  it('opens a view on its own context and route, after asking a guard once', async () => {
    const { app, bookmark, wander, place } = await openDiary();
    const { id } = await bookmark.createBookmark({ name: 'Week' });
    await wander();
    const answers = [false, true];
    app.navigation.addGuard({ isDirty: () => true, confirm: () => answers.shift() });
    expect(await bookmark.setCurrentBookmark(id)).to.equal(null);
    expect([...place(), bookmark.currentBookmark]).to.deep.equal(['/year', 'south', null]);
    await bookmark.setCurrentBookmark(id);
    expect([...place(), bookmark.currentBookmark.id]).to.deep.equal(['/week', 'north', id]);
  });

  it('stays where it is if the context is vetoed or gone', async () => {
    const { portal, bookmark, wander, place } = await openDiary();
    const view = await bookmark.createBookmark({ name: 'Week' });
    await wander();
    const error = await failureOf(bookmark.setCurrentBookmark({ ...view, context: { id: 'west' } }));
    expect(error.message).to.contain('west');
    portal.root.event.addEventListener('onCurrentContextChange', (event) => event.preventDefault());
    expect(await bookmark.setCurrentBookmark(view)).to.equal(null);
    expect([...place(), bookmark.currentBookmark]).to.deep.equal(['/year', 'south', null]);
  });

  it('renames without touching the view, updates it to the present one, and deletes it', async () => {
    const { bookmark, wander } = await openDiary();
    let filter = 'open';
    bookmark.addPayloadGenerator((_, initial) => ({ filter, was: initial?.filter }));
    const { id } = await bookmark.createBookmark({ name: 'Week' });
    filter = 'done';
    await wander();
    const renamed = await bookmark.updateBookmark(id, { name: 'Mine' }, { excludePayloadGeneration: true });
    expect(renamed).to.deep.include({ name: 'Mine', path: '/week?day=2#noon', payload: { filter: 'open' } });
    const updated = await bookmark.updateBookmark(id);
    expect(updated).to.deep.include({
      name: 'Mine',
      path: '/year',
      payload: { filter: 'done', was: 'open' },
    });
    await bookmark.addBookmarkToFavorites(id);
    expect(await bookmark.isBookmarkInFavorites(id)).to.equal(true);
    await bookmark.setCurrentBookmark(id);
    await bookmark.deleteBookmark(id);
    expect([bookmark.bookmarks, bookmark.currentBookmark, localStorage.length]).to.deep.equal([[], null, 0]);
  });

  it('keeps nothing of the payload that it replaces, unless the app has no generator', async () => {
    const { bookmark } = await openDiary();
    const { id } = await bookmark.createBookmark({ name: 'Mine', payload: { status: 'open', owner: 'me' } });
    expect((await bookmark.updateBookmark(id)).payload).to.deep.equal({ status: 'open', owner: 'me' });
    bookmark.addPayloadGenerator(() => ({ status: 'done' }));
    expect((await bookmark.updateBookmark(id)).payload).to.deep.equal({ status: 'done' });
  });

  it('saves and replaces a view as it is at the call', async () => {
    const { app, bookmark } = await openDiary();
    const filter = { status: 'open' };
    bookmark.addPayloadGenerator(() => ({ filter }));
    const saving = bookmark.createBookmark({ name: 'Mine' });
    filter.status = 'done';
    expect((await saving).payload).to.deep.equal({ filter: { status: 'open' } });
    const replacing = bookmark.updateBookmark((await saving).id);
    filter.status = 'late';
    void app.navigation.push('/year');
    await app.dispose();
    expect(await replacing).to.deep.include({
      path: '/week?day=2#noon',
      payload: { filter: { status: 'done' } },
    });
  });

  it("refuses to rename a view to the name of another of its app's", async () => {
    const { portal, bookmark } = await openDiary();
    const { id } = await bookmark.createBookmark({ name: 'Week' });
    await (await openDiary()).bookmark.createBookmark({ name: 'Year' });
    await (await portal.open('chart')).bookmark.createBookmark({ name: 'Pie' });
    const rename = (name) => portal.root.bookmark.updateBookmark(id, { name });
    expect((await failureOf(rename(' Year '))).message).to.match(/already have a view .* “Year”/);
    await rename('Week');
    await rename('Pie');
    expect(await namesOf(bookmark)).to.deep.equal(['Pie', 'Year']);
  });

  it('reopens on the item that was on screen, whether or not that was local', async () => {
    const { portal, app, bookmark } = await openDiary();
    const items = () => [portal.root, app].map(({ context }) => context.currentContext.id);
    app.event.addEventListener('onCurrentContextChange', (event) => event.stopPropagation());
    const following = await bookmark.createBookmark({ name: 'North' });
    await app.context.setCurrentContextByIdAsync('south');
    const local = await bookmark.createBookmark({ name: 'South' });
    expect(local.context).to.deep.equal({ id: 'south', name: 'SOUTH', type: 'project', isLocal: true });
    await bookmark.setCurrentBookmark(following.id);
    expect(items()).to.deep.equal(['north', 'north']);
    await bookmark.setCurrentBookmark(local.id);
    expect(items()).to.deep.equal(['north', 'south']);
  });

  it('discards the edits that the user gives up for a view of the same place', async () => {
    const { app, bookmark } = await openDiary();
    const view = await bookmark.createBookmark({ name: 'Week' });
    const answers = [false, true];
    let discarded = 0;
    app.navigation.addGuard({
      isDirty: () => true,
      confirm: () => answers.shift(),
      onDiscard: () => discarded++,
    });
    await bookmark.setCurrentBookmark(view);
    expect(discarded).to.equal(0);
    await bookmark.setCurrentBookmark(view);
    expect(discarded).to.equal(1);
  });

  it('keeps what two tabs save, and does not bring back what one has deleted', async () => {
    const [one, two] = [(await openDiary()).bookmark, (await openDiary()).bookmark];
    const [first] = await Promise.all([one.createBookmark({ name: 'A' }), two.createBookmark({ name: 'B' })]);
    expect(await namesOf(one)).to.deep.equal(['A', 'B']);
    await two.deleteBookmark(first.id);
    expect((await failureOf(one.updateBookmark(first.id, { name: 'C' }))).reason).to.equal('missing');
    expect(await namesOf(one)).to.deep.equal(['B']);
  });

  for (const [reason, spoil] of [
    ['full', fillStorage],
    ['blocked', blockStorage],
  ] as const) {
    it(`refuses a view when storage is ${reason}, and keeps the others`, async () => {
      const { bookmark } = await openDiary();
      await bookmark.createBookmark({ name: 'Earlier' });
      const mend = spoil();
      const error = await failureOf(bookmark.createBookmark({ name: 'Later' })).finally(mend);
      expect(error.reason).to.equal(reason);
      expect(await namesOf(bookmark)).to.deep.equal(['Earlier']);
    });
  }

  it('leaves a newer record alone, and passes over a damaged one', async () => {
    const newer = JSON.stringify({ version: 2, id: 'n', name: 'Newer', appKey: 'diary' });
    localStorage.setItem(`${KEY}n`, newer);
    localStorage.setItem(`${KEY}d`, '{"version":1,"name":7}');
    const { portal } = await openDiary();
    const { bookmark } = portal.root;
    expect(await namesOf(bookmark)).to.deep.equal([]);
    for (const attempt of [
      () => bookmark.getBookmark('n'),
      () => bookmark.updateBookmark('n', { name: 'Mine' }),
      () => bookmark.addBookmarkToFavorites('n'),
      () => bookmark.deleteBookmark('n'),
    ]) {
      expect((await failureOf(attempt())).reason).to.equal('newer');
    }
    expect(localStorage.getItem(`${KEY}n`)).to.equal(newer);
  });

  it('keeps a stored route inside its app', async () => {
    const { bookmark } = await openDiary();
    for (const [path, kept] of [
      ['/../../other?a=1', '/other?a=1'],
      ['//elsewhere.invalid/x', '/elsewhere.invalid/x'],
      ['/%2e%2e/x', '/x'],
      [7, '/'],
    ]) {
      localStorage.setItem(`${KEY}v`, JSON.stringify({ id: 'v', name: 'V', appKey: 'diary', path }));
      expect((await bookmark.getBookmark('v')).path).to.equal(kept);
    }
  });

  it('saves nothing for a bad name or a generator that fails, and drops generators with the app', async () => {
    const { app, bookmark } = await openDiary();
    for (const name of [' ', undefined, 'x'.repeat(101)]) {
      expect((await failureOf(bookmark.createBookmark({ name }))).message).to.match(/name of 1 to 100/);
    }
    bookmark.addPayloadGenerator(() => Promise.reject(new Error('Not ready')));
    expect((await failureOf(bookmark.createBookmark({ name: 'A' }))).message).to.equal('Not ready');
    expect(localStorage.length).to.equal(0);
    await app.dispose();
    expect(bookmark.canCreateBookmarks).to.equal(false);
  });
});

describe('saved views in a service', () => {
  afterEach(endTestPortals);
  const record = (id, more?) => ({ version: 1, id, name: id, appKey: 'diary', ...more });

  it('reads every page of the list', async () => {
    const bookmarks = ({ url }) =>
      url.endsWith('?page=2') ? [record('b')] : { value: [record('a')], nextLink: `${url}?page=2` };
    const { bookmark } = await openDiary({ services: { bookmarks } });
    expect(await namesOf(bookmark)).to.deep.equal(['a', 'b']);
    expect(bookmark.canShareBookmarks).to.equal(true);
  });

  it('sends no change for a newer record, and no request for an id that is a step in a path', async () => {
    const methods = [];
    const bookmarks = ({ method }) => methods.push(method) && record('n', { version: 2 });
    const { bookmark } = (await openDiary({ services: { bookmarks } })).portal.root;
    expect((await failureOf(bookmark.updateBookmark('n', { name: 'Mine' }))).reason).to.equal('newer');
    expect((await failureOf(bookmark.deleteBookmark('n'))).reason).to.equal('newer');
    expect((await failureOf(bookmark.getBookmark('..'))).reason).to.equal('missing');
    expect(methods).to.deep.equal(['GET', 'GET']);
  });

  /** `fate` says what becomes of the next writes: `lost` on the way there or `unanswered`, or else `held` for ever. */
  function service() {
    const state = { views: new Map(), fate: undefined };
    async function bookmarks(request) {
      const id = new URL(request.url).pathname.split('/')[2];
      if (request.method === 'GET') {
        if (state.fate === 'held') await new Promise(() => {});
        return id ? state.views.get(id) : [...state.views.values()];
      }
      if (state.fate === 'lost') throw new TypeError('Failed to fetch');
      if (request.method === 'PUT' && state.views.has(id)) return new Response(null, { status: 409 });
      state.views.set(id, { ...state.views.get(id), ...(await request.json()), id });
      if (state.fate === 'unanswered') throw new TypeError('Failed to fetch');
      state.onWrite?.();
      return state.views.get(id);
    }
    return Object.assign(state, { options: { services: { bookmarks } } });
  }

  for (const fate of ['lost', 'unanswered']) {
    it(`has one view, as it was last saved, after a first try that was ${fate}`, async () => {
      const backend = service();
      const { bookmark } = await openDiary(backend.options);
      backend.fate = fate;
      for (const rows of [1, 2])
        await failureOf(bookmark.createBookmark({ name: 'Week', payload: { rows } }));
      backend.fate = undefined;
      await bookmark.createBookmark({ name: 'Week', payload: { rows: 3 } });
      expect((await bookmark.getAllBookmarks()).map(({ payload }) => payload)).to.deep.equal([{ rows: 3 }]);
    });
  }

  it('sends the changes that are waiting when the page closes', async () => {
    const backend = service();
    const { bookmark } = await openDiary(backend.options);
    const { id } = await bookmark.createBookmark({ name: 'Week' });
    backend.fate = 'held';
    bookmark.updateBookmark(id, { isShared: true }).catch(() => {});
    bookmark.createBookmark({ name: 'Year' }).catch(() => {});
    await idle();
    const sent = new Promise(
      (resolve) =>
        (backend.onWrite = () => backend.views.size > 1 && backend.views.get(id).isShared && resolve()),
    );
    dispatchEvent(new Event('pagehide'));
    await sent;
    expect([...backend.views.values()].map(({ name }) => name)).to.deep.equal(['Week', 'Year']);
  });

  it('does not turn to the browser while the service is down', async () => {
    const bookmarks = () => Response.json({ message: 'Back at noon.' }, { status: 503 });
    const { bookmark } = await openDiary({ services: { bookmarks } });
    const error = await failureOf(bookmark.createBookmark({ name: 'A' }));
    expect(error.message).to.equal('The "bookmarks" service failed: Back at noon.');
    expect(localStorage.length).to.equal(0);
  });
});
