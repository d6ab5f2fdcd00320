import { expect } from 'chai';
import { BehaviorSubject, Subscription } from 'rxjs';
import { Preferences } from './preferences.ts';

const KEY = 'portico.preferences:/:planner';
const DEFAULTS = { theme: 'system', favourites: [], recentApps: [], recentContexts: [], lastContext: null };
const { getItem, setItem } = Storage.prototype;
const stored = () => JSON.parse(localStorage.getItem(KEY));
const refuse = () => {
  throw new DOMException('Blocked', 'SecurityError');
};
let open = new Subscription();

afterEach(() => {
  Object.assign(Storage.prototype, { getItem, setItem });
  localStorage.removeItem(KEY);
  sessionStorage.clear();
  open.unsubscribe();
  open = new Subscription();
});

function start(scope = '/', auth = {}, account = { id: 'planner' }) {
  const account$ = new BehaviorSubject(account);
  const context$ = new BehaviorSubject(undefined);
  const preferences = new Preferences(scope, () => {});
  const context = { currentContext$: context$, chosenContext$: context$ };
  context$.subscribe((item) => Object.assign(context, { currentContext: item, chosenContext: item }));
  let announce;
  const event = { addEventListener: (_type, listener) => void (announce = listener) };
  open.add(preferences.follow({ auth: { ...auth, account$ }, context, event }));
  const clear = (change) => {
    announce({ cancelable: true, detail: { cause: 'choice' }, ...change });
    context$.next(null);
  };
  return { preferences, account$, context$, clear };
}

const project = (id) => ({ id, type: { id: 'project' } });

it('keeps accounts apart, and portals on one origin', () => {
  const { preferences, account$ } = start();
  preferences.setFavourite('a', true);
  expect(stored()).to.eql({ version: 1, favourites: ['a'] });
  expect(start('/other').preferences.values).to.eql(DEFAULTS);
  account$.next({ id: 'viewer' });
  expect(preferences.values).to.eql(DEFAULTS);
  account$.next({ id: 'planner' });
  expect(preferences.values.favourites).to.eql(['a']);
});

it('keeps the latest apps and contexts, each once, and forgets the last context when it is cleared', () => {
  const { preferences, context$, clear } = start();
  for (const id of 'abcdefghijc') {
    preferences.noteApp(id);
    context$.next({ id, type: { id: 'project' }, title: id, value: { budget: 1 } });
  }
  expect(stored().recentApps.join('')).to.equal('cjihgfed');
  expect(stored().recentContexts.map(({ id }) => id)).to.eql(stored().recentApps);
  expect(stored().recentContexts[0]).to.eql({ id: 'c', type: 'project', title: 'c' });
  expect(stored().lastContext).to.equal('c');
  clear();
  expect(stored().lastContext).to.equal(null);
});

it('keeps the last context when Back, a change of account or a parent clears it', () => {
  const { context$, clear } = start();
  for (const change of [
    { detail: { confirmed: true } },
    { cancelable: false },
    { detail: { cause: 'follow' } },
  ]) {
    context$.next(project('p1'));
    clear(change);
    expect(stored().lastContext).to.equal('p1');
    expect(JSON.parse(sessionStorage.getItem('portico.tab-context:/')).lastContext).to.equal(null);
  }
});

it("prefers this tab's last context to another tab's, for the same account only", () => {
  start().context$.next(project('p1'));
  localStorage.setItem(KEY, JSON.stringify({ lastContext: 'p2' }));
  expect(start().preferences.values.lastContext).to.equal('p1');
  expect(start('/', {}, { id: 'viewer' }).preferences.values).to.eql(DEFAULTS);
  sessionStorage.clear();
  expect(start().preferences.values.lastContext).to.equal('p2');
});

it('stores nothing for a user whom nobody knows, unless the portal needs no sign-in', () => {
  const anonymous = 'portico.preferences:/open:';
  start('/open', {}, null).context$.next(project('p1'));
  for (const auth of [{ hasTokenProvider: true }, { required: true }]) {
    const { preferences, context$ } = start('/open', auth, null);
    expect(preferences.values).to.eql(DEFAULTS);
    context$.next(project('p2'));
    expect(preferences.values.lastContext).to.equal('p2');
  }
  expect(start('/open', {}, null).preferences.values.lastContext).to.equal('p1');
  localStorage.removeItem(anonymous);
});

it('leaves fields and values alone that it does not know', () => {
  const recent = { id: 'p', type: 'project', pinned: true };
  const foreign = { version: 1, theme: 'sepia', density: { rows: 3 }, recentContexts: [recent] };
  localStorage.setItem(KEY, JSON.stringify(foreign));
  const { preferences, context$ } = start();
  context$.next({ id: 'p', type: { id: 'project' } });
  expect(preferences.values.theme).to.equal('system');
  expect(stored()).to.eql({ ...foreign, lastContext: 'p' });
});

it('never writes over a newer version, and holds changes in memory', () => {
  const newer = JSON.stringify({ version: 2, theme: 'dark', favourites: [{ key: 'a' }] });
  localStorage.setItem(KEY, newer);
  const { preferences } = start();
  preferences.setFavourite('b', true);
  expect(preferences.values).to.deep.include({ theme: 'dark', favourites: ['b'] });
  expect(localStorage.getItem(KEY)).to.equal(newer);
});

it("adds to another tab's changes, also before it has heard of them", () => {
  const [one, two] = [start().preferences, start().preferences];
  one.setFavourite('a', true);
  one.setTheme('dark');
  two.setFavourite('b', true);
  one.setFavourite('b', true);
  expect(stored()).to.eql({ version: 1, theme: 'dark', favourites: ['a', 'b'] });
  one.setFavourite('a', false);
  dispatchEvent(new StorageEvent('storage', { key: KEY }));
  expect(two.values.favourites).to.eql(['b']);
});

it('starts afresh from damaged text', () => {
  for (const text of ['', '{"favourites":[', 'null', '[1]', '"text"']) {
    localStorage.setItem(KEY, text);
    const { preferences } = start();
    expect(preferences.values, text).to.eql(DEFAULTS);
    preferences.setTheme('light');
    expect(stored(), text).to.eql({ version: 1, theme: 'light' });
  }
});

it('saves what it can of damaged fields', () => {
  const good = { id: 'p', type: 'project' };
  const recentContexts = [null, { id: 1 }, { ...good, title: {} }, good];
  localStorage.setItem(
    KEY,
    JSON.stringify({ favourites: ['a', 7, 'a'], recentApps: 'a', lastContext: 3, recentContexts }),
  );
  expect(start().preferences.values).to.eql({ ...DEFAULTS, favourites: ['a'], recentContexts: [good] });
});

it('works without storage, and stores what it held once storage is back', () => {
  Object.assign(Storage.prototype, { getItem: refuse, setItem: refuse });
  const { preferences } = start();
  preferences.setFavourite('a', true);
  preferences.setFavourite('b', true);
  expect(preferences.values.favourites).to.eql(['a', 'b']);
  Object.assign(Storage.prototype, { getItem, setItem });
  preferences.setTheme('dark');
  expect(stored()).to.eql({ version: 1, favourites: ['a', 'b'], theme: 'dark' });
});
