import { expect } from 'chai';
import { address, hideNavigationApi, traverse } from '../../../modules/navigation/page.fixture.ts';
import { Dialog, idle } from '../../../modules/navigation/tree.fixture.ts';
import '../index.ts';
import { until } from '../ui/page.fixture.ts';

const FIXTURE = '/portal/shell/page/app.fixture.ts';
const home = location.href;
const testApps = (globalThis.testApps = {});
let portal;
let life: AbortController;

beforeEach(async () => {
  life = new AbortController();
  history.pushState(null, '', '/?context=p1');
  const apps = ['one', 'two', 'kept', 'entitled', 'twin'].map((appKey) => ({
    appKey,
    displayName: appKey,
    keepAlive: appKey === 'kept',
    build: { version: '1.0.0', entryPoint: `${FIXTURE}?${appKey === 'twin' ? 'one' : appKey}` },
  }));
  const items = ['p1', 'p2'].map((id) => ({ id, type: 'project', title: id }));
  portal = Object.assign(document.createElement('portico-portal'), { config: { apps, context: { items } } });
  document.body.append(portal);
  await until(() => portal.modules?.context.currentContext);
});

afterEach(async () => {
  life.abort();
  portal.remove();
  await idle();
  history.replaceState(null, '', home);
});

const outlet = () => portal.shadowRoot.querySelector('portico-app');
const frames = async (count = 3) => {
  for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
};

async function open(path: string) {
  await portal.modules.navigation.push(path);
  const [, appKey] = /^\/apps\/(\w+)/.exec(path) ?? [];
  await until(() => !appKey || outlet().modules?.navigation.basename === `/apps/${appKey}`);
  await until(() => !appKey || outlet().state === 'ready');
  await idle();
  return testApps[appKey];
}

/** What an app's listener hears from now on. */
function listen(app, type = 'popstate', read = (_event): unknown => address()) {
  const heard: unknown[] = [];
  app.call(window, 'addEventListener', type, (event) => heard.push(read(event)), { signal: life.signal });
  return heard;
}

async function choose(id: string) {
  await portal.modules.context.setCurrentContextByIdAsync(id);
  await idle();
}

describe('an app’s listeners', () => {
  it('hear of each change of its URL that it did not make, and of no other URL', async () => {
    const app = await open('/apps/kept');
    const heard = listen(app);
    app.call(history, 'pushState', { own: 1 }, '', '/apps/kept/own');
    await open('/apps/kept/link');
    await choose('p2');
    await open('/apps/two');
    await open('/');
    await traverse(-1);
    await traverse(-3);
    expect(heard).to.eql([
      '/apps/kept/link?context=p1',
      '/apps/kept/link?context=p2',
      '/apps/kept/own?context=p1',
    ]);
  });

  it('hear nothing on a return to the very entry that was left, but do of another with its URL', async () => {
    const heard = listen(await open('/apps/kept'));
    await open('/');
    await traverse(-1);
    expect(heard).to.eql([]);
    await open('/');
    await open('/apps/kept');
    expect(heard).to.have.length(1);
  });

  it('get the entry’s state for Back only, in an event that looks like the window’s', async () => {
    const app = await open('/apps/one');
    const heard = listen(app, 'popstate', ({ state, target }) => [state, target === window]);
    app.call(history, 'replaceState', { own: 1 }, '');
    await portal.modules.navigation.push('/apps/one/next', { portals: 1 });
    await traverse(-1);
    expect(heard).to.eql([
      [null, true],
      [{ own: 1 }, true],
    ]);
  });

  it('hear Back between entries of one URL as the window’s own do, with no Navigation API too', async () => {
    const app = await open('/apps/one');
    const heard = [];
    function onBack({ state }) {
      heard.push([state, this === window]);
    }
    app.call(window, 'addEventListener', 'popstate', onBack, { signal: life.signal });
    const restore = hideNavigationApi();
    try {
      for (const state of [{ step: 1 }, null, null]) app.call(history, 'pushState', state, '');
      await traverse(-1);
      await traverse(-1);
      await portal.modules.navigation.replace(location.href);
      await idle();
    } finally {
      restore();
    }
    expect(heard).to.eql([
      [null, true],
      [{ step: 1 }, true],
    ]);
  });

  it('hear hashchange only where the hash has changed', async () => {
    const heard = listen(await open('/apps/one'), 'hashchange', ({ oldURL, newURL }) =>
      [oldURL, newURL].map((url) => new URL(url).hash),
    );
    await open('/apps/one#a');
    await choose('p2');
    location.hash = 'b';
    await idle();
    expect(heard).to.eql([
      ['', '#a'],
      ['#a', '#b'],
    ]);
  });

  it('hear an event that a script fires, while their app shows and until they are removed', async () => {
    const app = await open('/apps/kept');
    const heard = listen(app, 'popstate', ({ state }) => state);
    const removed = () => heard.push('removed');
    app.call(window, 'addEventListener', 'popstate', removed);
    removeEventListener('popstate', removed);
    dispatchEvent(new PopStateEvent('popstate', { state: 'shown' }));
    await open('/');
    dispatchEvent(new PopStateEvent('popstate', { state: 'hidden' }));
    expect(heard).to.eql(['shown']);
  });

  it('may be assigned to onpopstate, each app’s beside the other’s', async () => {
    const heard = [];
    for (const appKey of ['kept', 'one']) {
      const app = await open(`/apps/${appKey}`);
      app.set(window, 'onpopstate', () => heard.push('replaced'));
      app.set(window, 'onpopstate', () => heard.push(appKey));
    }
    await open('/apps/one/next');
    await open('/apps/kept/next');
    for (const appKey of ['kept', 'one']) testApps[appKey].set(window, 'onpopstate', null);
    await open('/apps/kept');
    expect(heard).to.eql(['one', 'kept']);
  });

  it('belong to the visible app where two apps have one entry', async () => {
    await open('/apps/one');
    await open('/apps/twin');
    const heard = listen(testApps.one);
    await open('/apps/twin/next');
    expect(heard).to.eql(['/apps/twin/next?context=p1']);
  });

  it('of an ended mount make way for the same code’s, and only for that', async () => {
    const first = listen(await open('/apps/one'));
    const others = [];
    testApps.one.call(window, 'addEventListener', 'popstate', () => others.push(1), { signal: life.signal });
    await open('/');
    const [second, third] = [listen(await open('/apps/one')), listen(testApps.one)];
    first.length = others.length = 0;
    await open('/apps/one/next');
    expect([first, second, third, others].map(({ length }) => length)).to.eql([0, 1, 1, 1]);
  });

  it('are not the page’s own, which hear every Back, nor those of other events', async () => {
    const app = await open('/apps/one');
    const other = listen(app, 'resize');
    let pops = 0;
    addEventListener('popstate', () => pops++, { signal: life.signal });
    await open('/');
    await open('/apps/two');
    await traverse(-1);
    dispatchEvent(new Event('resize'));
    expect([pops, other.length]).to.eql([1, 1]);
  });
});

describe('an app’s writes', () => {
  it('keep the context, and a bare query or fragment stays on the page whatever <base> says', async () => {
    const app = await open('/apps/one/list');
    const base = document.head.appendChild(Object.assign(document.createElement('base'), { href: '/' }));
    const heard = listen(app);
    const addresses = ['?x=1', '#n', 'apps/one/item'].map((url) => {
      app.call(history, 'pushState', null, '', url);
      return address();
    });
    base.remove();
    await idle();
    expect(addresses).to.eql([
      '/apps/one/list?x=1&context=p1',
      '/apps/one/list?x=1&context=p1#n',
      '/apps/one/item?context=p1',
    ]);
    expect(heard).to.eql([]);
  });

  it('may name another context, but not by a hash route', async () => {
    const app = await open('/apps/one');
    app.call(history, 'pushState', null, '', '/apps/one?context=p2#/two');
    expect(address()).to.equal('/apps/one?context=p1#/two');
    app.call(history, 'pushState', null, '', '/apps/two?context=p2#/two');
    await until(() => portal.modules.context.currentContext.id === 'p2');
  });

  it('are dropped while it is hidden, and it is set right on its return', async () => {
    const app = await open('/apps/kept');
    const heard = listen(app);
    await open('/apps/two');
    app.call(history, 'pushState', null, '', '/apps/kept?context=p1');
    expect(address()).to.equal('/apps/two?context=p1');
    await traverse(-1);
    expect(heard).to.eql(['/apps/kept?context=p1']);
  });

  it('include Back, which only the visible app may press', async () => {
    const hidden = await open('/apps/kept');
    await open('/apps/one');
    const shown = await open('/apps/two');
    const moves = [];
    navigation.addEventListener('currententrychange', () => moves.push(location.pathname), {
      signal: life.signal,
    });
    shown.call(history, 'back');
    hidden.call(history, 'go', -3);
    await until(() => moves.length);
    await traverse(1);
    expect(moves).to.eql(['/apps/one', '/apps/two']);
  });

  it('are dropped while a guard asks about Back', async () => {
    const app = await open('/apps/one');
    const dialog = new Dialog();
    outlet().modules.navigation.addGuard({ isDirty: () => true, confirm: dialog.confirm });
    await traverse(-1);
    app.call(history, 'replaceState', null, '', '/apps/one?late');
    await dialog.answer(true);
    expect(address()).to.equal('/?context=p1');
  });

  it('leave no copy of a router’s state in the entry for a choice, while an app with none keeps its state', async () => {
    const app = await open('/apps/two');
    await outlet().modules.navigation.replace('/', { draft: 1 });
    await choose('p2');
    expect(history.state).to.eql({ draft: 1 });
    listen(app);
    await choose('p1');
    expect(history.state).to.equal(null);
    await outlet().modules.navigation.push('/next', { fresh: 1 });
    expect(history.state).to.eql({ fresh: 1 });
  });

  it('go through its own patch of pushState, which sees no other write', async () => {
    const app = await open('/apps/kept');
    const seen = [];
    const original = history.pushState;
    app.set(history, 'pushState', (...args) => original(...args, seen.push(args[2])));
    app.call(history, 'pushState', null, '', '/apps/kept/own');
    app.call(portal.modules.navigation, 'push', '/apps/kept/by-modules');
    (await open('/apps/two')).call(history, 'pushState', null, '', '/apps/two/other');
    app.set(history, 'pushState', original);
    expect([seen, address()]).to.eql([['/apps/kept/own'], '/apps/two/other?context=p1']);
  });
});

describe('a library that apps share', () => {
  const registry = (globalThis[Symbol.for('portico.libraries')] ??= new Set());
  const library = { file: 'app.fixture.ts?one' };
  afterEach(() => registry.delete(library));

  it('works for the visible app, though another app’s folder serves it', async () => {
    const shared = await open('/apps/one');
    registry.add(library);
    listen(await open('/apps/kept'));
    await open('/apps/two');
    const heard = listen(shared);
    shared.call(history, 'pushState', { own: 1 }, '', '/apps/two/item');
    await open('/apps/two/link');
    expect(heard).to.eql(['/apps/two/link?context=p1']);

    shared.call(history, 'pushState', { own: 1 }, '', '/apps/kept/late');
    expect(location.pathname).to.equal('/apps/two/link');
    shared.call(history, 'replaceState', null, '', '/apps/one/late');
    expect(location.pathname).to.equal('/apps/two/link');
    shared.call(history, 'pushState', null, '', '/apps/kept/meant');
    expect(location.pathname).to.equal('/apps/kept/meant');
  });
});

it('routes a link in an overlay if it leads to an app', async () => {
  // Before the app, since a light app routes the links in its own overlays.
  const link = document.body.appendChild(document.createElement('a'));
  await open('/apps/one');
  const taken = [];
  addEventListener('click', (event) => taken.push(event.defaultPrevented) && event.preventDefault(), {
    signal: life.signal,
  });
  for (const href of ['/privacy', '//elsewhere.test/apps/two', '/apps/two', '#n'])
    Object.assign(link, { href }).click();
  link.remove();
  expect([taken, address()]).to.eql([[false, false, true, true], '/apps/two?context=p1#n']);
});

it('leaves Ctrl+K to an app that prevents it on the window, however late it began to listen', async () => {
  const { element } = await open('/apps/one');
  const opensPalette = async () => {
    const init = { key: 'k', ctrlKey: true, bubbles: true, composed: true, cancelable: true };
    element.dispatchEvent(new KeyboardEvent('keydown', init));
    await portal.updateComplete;
    return !!portal.shadowRoot.querySelector('#palette');
  };
  addEventListener('keydown', (event) => event.preventDefault(), { once: true });
  expect([await opensPalette(), await opensPalette(), await opensPalette()]).to.eql([false, true, false]);
});

describe('the title', () => {
  it('that an app sets lasts as long as its mount, and shows only with it', async () => {
    const kept = await open('/apps/kept');
    kept.set(document, 'title', 'Kept');
    await choose('p2');
    const titles = [document.title];
    const one = await open('/apps/one');
    kept.set(document, 'title', 'Kept, later');
    titles.push(document.title);
    one.set(document, 'title', 'One');
    await open('/apps/kept');
    one.set(document, 'title', 'One, ended');
    titles.push(document.title);
    await open('/apps/one');
    expect([...titles, document.title]).to.eql([
      'Kept',
      'one · p2 · Portico',
      'Kept, later',
      'one · p2 · Portico',
    ]);
  });

  it('that an entry sets holds for each of its mounts', async () => {
    for (const path of ['/apps/entitled', '/', '/apps/entitled']) await open(path);
    expect(document.title).to.equal('From the entry');
  });

  it('may be an element of the app’s, as React renders it', async () => {
    await open('/apps/kept');
    const own = Object.assign(document.createElement('title'), { text: 'Rendered' });
    document.head.prepend(own);
    await open('/');
    const titles = [document.title];
    await open('/apps/kept');
    titles.push(document.title);
    own.remove();
    expect([...titles, document.title]).to.eql(['Portico', 'Rendered', 'kept · p1 · Portico']);
  });

  it('that the page’s own script sets stays until the shell has a new one', async () => {
    await open('/apps/one');
    document.title = 'The page’s';
    await open('/apps/one/next');
    expect(document.title).to.equal('The page’s');
    await choose('p2');
    expect(document.title).to.equal('one · p2 · Portico');
  });
});

describe('scrolling', () => {
  // Frames are counted below, and a download takes any number of them.
  before(() => import('./scroll-goal.ts'));
  const LONG = '<p style="height: 3000px"></p><h2 id="mål">Target</h2><p style="height: 3000px"></p>';

  it('starts a new path at the top, and leaves the place alone for a query, a choice or a replace', async () => {
    (await open('/apps/one')).element.innerHTML = LONG;
    scrollTo(0, 500);
    await open('/apps/one?x=1');
    await choose('p2');
    await portal.modules.navigation.replace('/apps/one/renamed#mål');
    await frames();
    expect(scrollY).to.equal(500);
    await open('/apps/one/next');
    expect(scrollY).to.equal(0);
  });

  it('holds on to the place of an entry while content comes and goes, until someone else scrolls', async () => {
    const { element } = await open('/apps/one');
    element.innerHTML = LONG;
    scrollTo(0, 900);
    await open('/apps/one/next');
    await traverse(-1);
    await frames();
    element.innerHTML = '';
    await frames();
    // Leaving before the content is back does not lose the place.
    await traverse(1);
    await traverse(-1);
    element.innerHTML = LONG;
    await frames();
    expect(scrollY).to.equal(900);
    scrollTo(0, 300);
    await frames();
    expect(scrollY).to.equal(300);
  });

  it('returns to where a kept app was left, if it opens on the same page', async () => {
    (await open('/apps/kept')).element.innerHTML = LONG;
    const reopen = async (leftAt: string, ...paths: string[]) => {
      await open(leftAt);
      scrollTo(0, 900);
      await open('/apps/two');
      await open(paths[0]);
      if (paths[1]) await portal.modules.navigation.replace(paths[1]);
      await frames();
      return scrollY;
    };
    expect(await reopen('/apps/kept/?context=p2', '/apps/kept?context=p1')).to.equal(900);
    expect(await reopen('/apps/kept/list', '/apps/kept')).to.equal(0);
    expect(await reopen('/apps/kept?page=2', '/apps/kept')).to.equal(0);
    expect(await reopen('/apps/kept#/two', '/apps/kept')).to.equal(0);
    expect(await reopen('/apps/kept', '/apps/kept#mål')).to.be.above(2000);
    // The app redirects from its start page.
    expect(await reopen('/apps/kept/list', '/apps/kept', '/apps/kept/list')).to.equal(900);
    await open('/apps/kept/other');
    await open('/apps/kept/list');
    await frames();
    expect(scrollY).to.equal(0);
  });

  it('does no work while nothing changes, and searches only what is new', async () => {
    const { element } = await open('/apps/one');
    element.innerHTML = `<output></output>${LONG}`;
    const output = element.querySelector('output');
    const work = async (change = () => {}) => {
      await frames(5);
      const { requestAnimationFrame: request } = window;
      const counts = { frames: 0, searches: 0 };
      window.requestAnimationFrame = (callback) => ++counts.frames && request(callback);
      element.querySelectorAll = document.body.querySelectorAll = function (selector) {
        if (selector === '*') counts.searches++;
        return Element.prototype.querySelectorAll.call(this, selector);
      };
      for (let frame = 0; frame < 5; frame++) await new Promise(request).then(change);
      window.requestAnimationFrame = request;
      delete document.body.querySelectorAll;
      return counts;
    };
    scrollTo(0, 900);
    await open('/apps/one#tab=2');
    expect(await work()).to.eql({ frames: 0, searches: 0 });
    expect(await work(() => output.replaceChildren(document.createElement('b')))).to.include({ searches: 0 });
    await traverse(-1);
    expect([await work(), scrollY]).to.eql([{ frames: 0, searches: 0 }, 900]);
  });

  it('finds a fragment that gets its id or comes into sight later, though the page keeps its height', async () => {
    const { element } = await open('/apps/one#named');
    element.innerHTML = `<div style="height: 9000px">${LONG}<h3 id="shown" style="display: none">Late</h3></div>`;
    await frames();
    element.querySelector('h2').id = 'named';
    await frames();
    expect(scrollY).to.be.within(2000, 4000);
    await open('/apps/one#shown');
    await frames();
    element.querySelector('h3').style.display = '';
    await frames();
    expect(scrollY).to.be.above(5000);
  });

  it('shows a fragment below the header once it is there, but not a hidden one, nor after a key', async () => {
    const { element } = await open('/apps/one#m%C3%A5l');
    element.innerHTML = '<i id="mål" hidden></i><div></div>';
    await frames();
    const root = element.lastChild.attachShadow({ mode: 'open' });
    root.innerHTML = LONG;
    await frames();
    const header = portal.shadowRoot.querySelector('header').getBoundingClientRect();
    expect(root.querySelector('h2').getBoundingClientRect().top).to.be.closeTo(header.bottom + 16, 1);

    await open('/apps/one/next#late');
    dispatchEvent(new KeyboardEvent('keydown'));
    root.querySelector('h2').id = 'late';
    await frames();
    expect(scrollY).to.equal(0);
  });
});
