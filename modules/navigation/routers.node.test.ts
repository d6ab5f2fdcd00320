import { afterEach, describe, it } from 'node:test';
import { expect } from 'chai';
import { createRouterHistory, createRouterWindow } from './index.ts';
import { Dialog, idle, Tree } from './tree.fixture.ts';

// The real routers are in e2e/compat/routers. These tests pin what they rely on.
const tree = new Tree();
afterEach(() => tree.dispose());

async function start() {
  const root = await tree.start();
  await root.navigation.push('/apps/a');
  const { navigation } = await tree.start(root, { basename: '/apps/a' });
  const dialog = new Dialog();
  const makeDirty = () => navigation.addGuard({ isDirty: () => true, confirm: dialog.confirm });
  return { root: root.navigation, navigation, dialog, makeDirty };
}

it('names what a history is made from', () => {
  expect(() => createRouterHistory({} as never)).to.throw('Pass modules.navigation');
});

describe('the history for Vue Router', () => {
  async function withHistory() {
    const started = await start();
    const history = createRouterHistory(started.navigation);
    const heard: unknown[] = [];
    const stop = history.listen((to, from, { type, direction, delta }) =>
      heard.push([to, from, type, direction, delta].join()),
    );
    return { ...started, history, heard, stop };
  }

  it('writes within the basename, and says nothing of its own writes', async () => {
    const { root, history, heard } = await withHistory();
    root.carrySearchParam('context', 'p1');
    history.push('//item?x=1#n', { row: 1 });
    history.replace('/item/7', { more: 2 });
    await idle();
    expect([history.location, history.state, heard]).to.eql(['/item/7?context=p1', { row: 1, more: 2 }, []]);
    expect([history.base, history.createHref('/list#n')]).to.eql(['/apps/a', '/apps/a/list?context=p1#n']);
  });

  it('tells of other moves, with their distance, until it is stopped or destroyed', async () => {
    const { navigation, history, heard, stop } = await withHistory();
    history.push('/one');
    for (const move of [
      () => navigation.push('/two'),
      () => navigation.replace('/2'),
      async () => history.go(-2),
    ]) {
      await move();
      await idle();
    }
    expect(heard.splice(0)).to.eql(['/two,/one,pop,forward,1', '/2,/two,push,,0', '/,/2,pop,back,-2']);
    stop();
    await navigation.push('/three');
    await idle();
    history.listen((to) => heard.push(to));
    void navigation.push('/four');
    history.destroy();
    await idle();
    expect(heard).to.eql([]);
  });

  it('tells of a redirect that answers its own write', async () => {
    const { navigation, history, heard } = await withHistory();
    navigation.state$.subscribe(({ location }) => location.pathname === '/old' && navigation.replace('/new'));
    history.push('/old');
    await idle();
    expect(heard).to.have.length(1);
  });

  it('is silent about a move that the router undoes, and about that one only', async () => {
    const { history, heard } = await withHistory();
    history.push('/one');
    for (const [delta, tells] of [
      [-1, false],
      [1, true],
      [-1, true],
    ] as const) {
      history.go(delta, tells);
      await idle();
    }
    expect(heard).to.eql(['/one,/,pop,forward,1', '/,/one,pop,back,-1']);
  });

  it('interrupts the router while a guard asks, and moves it if the user agrees', async () => {
    const { history, heard, dialog, makeDirty } = await withHistory();
    makeDirty();
    for (const leaves of [false, true]) {
      expect(() => history.push('/next')).to.throw('waits for a guard');
      await dialog.answer(leaves);
    }
    expect(heard).to.eql(['/next,/,pop,forward,1']);
  });
});

describe('the window for React Router', () => {
  async function withWindow(...types: string[]) {
    const started = await start();
    const window = createRouterWindow(started.navigation);
    const heard: string[] = [];
    for (const type of types) window.addEventListener(type, () => heard.push(window.location.pathname));
    return { ...started, window, history: window.history, heard };
  }

  it('has the whole path, and numbers every entry, also those that others made', async () => {
    const { navigation, window, history, heard } = await withWindow('popstate');
    const { idx } = history.state;
    history.pushState({ key: 'k', idx: 99 }, '', '/apps/a/one');
    history.replaceState({ key: 'l' }, '');
    expect([window.location.pathname, history.state]).to.eql(['/apps/a/one', { key: 'l', idx: idx + 1 }]);
    await navigation.push('/two', 'text');
    expect(history.state).to.eql({ idx: idx + 2 });
    history.go(-2);
    await idle();
    history.go(0);
    await idle();
    expect([history.state, heard]).to.eql([{ idx }, ['/apps/a/two', '/apps/a', '/apps/a']]);
  });

  it('leaves the location as it is while a guard asks, for a router that reads it back', async () => {
    const { window, history, heard, dialog, makeDirty } = await withWindow('popstate');
    makeDirty();
    history.pushState(null, '', '/apps/a/next');
    expect(window.location.pathname).to.equal('/apps/a');
    await dialog.answer(false);
    expect(heard).to.eql([]);
  });

  it('interrupts a data router, also in its fallback, and tells it where it is afterwards', async () => {
    const { window, history, heard, dialog, makeDirty } = await withWindow('popstate', 'pagehide');
    makeDirty();
    for (const leaves of [false, true]) {
      expect(() => history.pushState(null, '', '/apps/a/next')).to.throw('waits for a guard');
      expect(() => window.location.assign('/apps/a/next')).to.throw('waits for a guard');
      await dialog.answer(leaves);
    }
    expect(heard).to.eql(['/apps/a', '/apps/a/next']);
  });

  it('leaves the page for a redirect elsewhere, also after an interrupted replace', async (t) => {
    const { window, history, makeDirty } = await withWindow('pagehide');
    makeDirty();
    expect(() => history.replaceState(null, '', '/apps/a/next')).to.throw('waits for a guard');
    const left: string[] = [];
    globalThis.location = { assign: (url) => left.push(url) };
    t.after(() => delete globalThis.location);
    window.location.assign('https://elsewhere.test/');
    expect(left).to.eql(['https://elsewhere.test/']);
  });

  it('lets a hidden data router neither move nor hear, until its app shows', async () => {
    const { root, navigation, history, heard } = await withWindow('popstate', 'pagehide');
    await root.push('/apps/b');
    navigation.suspended = true;
    expect(() => history.pushState(null, '', '/apps/a/next')).to.throw('hidden');
    await root.push('/apps/a/list');
    await idle();
    expect(heard).to.eql([]);
    navigation.suspended = false;
    await idle();
    expect(heard).to.eql(['/apps/a/list']);
  });
});
