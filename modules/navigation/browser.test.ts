import { expect } from 'chai';
import { address, traverse, until } from './page.fixture.ts';
import { createRouterWindow } from './router-window.ts';
import { Dialog, idle, Tree } from './tree.fixture.ts';

const tree = new Tree();
const home = location.href;
let page: HTMLElement;

beforeEach(() => {
  history.pushState(null, '', '/apps/a');
  page = document.body.appendChild(document.createElement('div'));
});

afterEach(async () => {
  await tree.dispose();
  page.remove();
  history.replaceState(null, '', home);
});

/** A shell that takes links, around an app whose content is in a shadow root. */
async function portal({ history = 'parent', shell = true } = {}) {
  const root = await tree.start();
  const app = await tree.start(root, history === 'memory' ? { history } : { basename: '/apps/a' });
  const frame = page.appendChild(document.createElement('div'));
  const content = frame.appendChild(document.createElement('div')).attachShadow({ mode: 'open' });
  if (shell) root.navigation.interceptLinks(page);
  app.navigation.interceptLinks(frame);
  return { root: root.navigation, app: app.navigation, appModules: app, content };
}

/** Clicks inside a new link, and says who got the click. */
function click(parent: ParentNode, href: string, attributes = {}, init: MouseEventInit = {}) {
  const link = parent.appendChild(document.createElement('a'));
  for (const [name, value] of Object.entries({ href, ...attributes })) link.setAttribute(name, value);
  let taker = '';
  const last = (event: Event) => {
    taker = event.defaultPrevented ? 'router' : 'browser';
    event.preventDefault();
  };
  addEventListener('click', last, { once: true });
  const event = new MouseEvent('click', { bubbles: true, composed: true, cancelable: true, ...init });
  link.appendChild(document.createElement('span')).dispatchEvent(event);
  return taker;
}

describe('the browser history', () => {
  it('touches neither the URL, the state nor clicks until it is used', async () => {
    history.replaceState({ host: 1 }, '', '/page?a=b%20c');
    await tree.start(await tree.start(), { history: 'memory' });
    expect([address(), history.state, click(page, '/other')]).to.eql([
      '/page?a=b%20c',
      { host: 1 },
      'browser',
    ]);
  });

  it('follows Back and Forward, with each entry’s state', async () => {
    const { app } = await portal();
    const seen: unknown[] = [];
    await app.push('/one', { row: 1 });
    await app.push('/two');
    app.state$.subscribe(({ action, location }) => seen.push([action, location.pathname, location.state]));
    await traverse(-1);
    await traverse(1);
    expect(seen.slice(1)).to.eql([
      ['POP', '/one', { row: 1 }],
      ['POP', '/two', null],
    ]);
  });

  it('hears another router’s pushState, and a change of the hash once', async () => {
    const { app } = await portal();
    const seen: string[] = [];
    app.state$.subscribe(({ location }) => seen.push(location.pathname + location.hash));
    history.pushState(null, '', '/apps/a/other');
    location.hash = 'n';
    await idle();
    expect(seen).to.eql(['/', '/other', '/other#n']);
  });

  it('counts how far Back and Forward go, for a router', async () => {
    const { app } = await portal();
    const { history: routers } = createRouterWindow(app);
    const { idx } = routers.state;
    await app.push('/one');
    await app.push('/two');
    await traverse(-2);
    await traverse(1);
    expect(routers.state.idx - idx).to.equal(1);
  });

  it('takes its basename from <base href>', async () => {
    history.replaceState(null, '', '/portal/apps/a');
    page.appendChild(document.createElement('base')).href = '/portal/';
    const { navigation } = await tree.start();
    navigation.interceptLinks(page);
    expect([navigation.path.pathname, navigation.createHref('/')]).to.eql(['/apps/a', '/portal/']);
    expect([click(page, '#n'), address()]).to.eql(['router', '/portal/apps/a#n']);
    expect([click(page, 'apps/b'), address()]).to.eql(['router', '/portal/apps/b']);
    expect(click(page, '/outside')).to.equal('browser');
  });
});

describe('a link', () => {
  it('routes from inside a shadow root, a relative one from the app’s route', async () => {
    const { app, content } = await portal();
    click(content, 'item/7');
    expect(address()).to.equal('/apps/a/item/7');
    click(content, '/apps/a/list?x=1', { target: '_self' });
    expect(app.path).to.eql({ pathname: '/list', search: '?x=1', hash: '' });
  });

  it('stays the browser’s with a modifier, a target, a download or another origin', async () => {
    const { content } = await portal();
    const takers = [
      ...[{ ctrlKey: true }, { metaKey: true }, { shiftKey: true }, { altKey: true }, { button: 1 }].map(
        (init) => click(content, 'x', {}, init),
      ),
      ...[{ target: '_blank' }, { download: '' }, { rel: 'help external' }].map((attributes) =>
        click(content, 'x', attributes),
      ),
      ...['//other.test/apps/a', 'mailto:desk@other.test', `blob:${location.origin}/1`, 'http://['].map(
        (href) => click(content, href),
      ),
    ];
    expect([...new Set(takers), address()]).to.eql(['browser', '/apps/a']);
  });

  it('is left alone once its own handler has prevented the default', async () => {
    const { content } = await portal();
    content.addEventListener('click', (event) => event.preventDefault());
    click(content, 'x');
    expect(address()).to.equal('/apps/a');
  });

  it('that leaves the basename goes to the parent', async () => {
    const { root, content } = await portal();
    click(content, '../b/list');
    expect(root.path.pathname).to.equal('/apps/b/list');
  });

  it('that leaves the basename goes to the browser on a page with no shell', async () => {
    const { content } = await portal({ shell: false });
    expect(click(content, '/about')).to.equal('browser');
  });

  it('in an app that routes in memory never changes the page’s URL', async () => {
    const { app, content } = await portal({ history: 'memory' });
    const routes = ['/item/7', '8', '?x=1', '#n', `${location.origin}/apps/b`].map((href) => {
      expect(click(content, href)).to.equal('router');
      return app.createHref();
    });
    expect(routes).to.eql(['/item/7', '/item/8', '/item/8?x=1', '/item/8?x=1#n', '/apps/b']);
    expect(address()).to.equal('/apps/a');
  });

  it('to the present page adds no entry', async () => {
    const { content } = await portal();
    const { index } = navigation.currentEntry;
    click(content, '/apps/a');
    expect(navigation.currentEntry.index).to.equal(index);
  });

  it('to a fragment moves the focus there', async () => {
    const { content } = await portal();
    const target = Object.assign(document.createElement('h2'), { id: 'mål', tabIndex: -1 });
    content.append(target);
    click(content, '#mål');
    await idle();
    expect(content.activeElement).to.equal(target);
  });

  it('to a fragment fires hashchange, also for an empty one', async () => {
    const { content } = await portal();
    for (const href of ['#/two', '#']) {
      const changed = new Promise((resolve) => addEventListener('hashchange', resolve, { once: true }));
      click(content, href);
      expect((await changed).newURL).to.equal(`${location.origin}/apps/a${href}`);
    }
  });

  it('to a hash route in memory changes only the app’s path, and the console names the remedy', async () => {
    const { app, content } = await portal({ history: 'memory', shell: false });
    const { warn } = console;
    const warnings: string[] = [];
    console.warn = (message) => warnings.push(message);
    for (const href of ['#section', '#/done']) click(content, href);
    console.warn = warn;
    expect([app.path.hash, address()]).to.eql(['#/done', '/apps/a']);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/"#\/done".* in a frame/);
  });

  it('of an app with no shadow root waits for the document’s listeners, which may stop or take it', async () => {
    const { content } = await portal();
    const link = content.host.parentElement.appendChild(document.createElement('a'));
    const addresses = ['preventDefault', 'stopPropagation', 'composedPath'].map((method) => {
      document.addEventListener('click', (event) => event[method](), { once: true });
      Object.assign(link, { href: method }).click();
      return address();
    });
    expect(addresses).to.eql(['/apps/a', '/apps/a/stopPropagation', '/apps/a/composedPath']);
  });

  it('of such an app in memory is taken before a host page’s router sees it, unless it is a fragment', async () => {
    const { content } = await portal({ history: 'memory', shell: false });
    const link = content.host.parentElement.appendChild(document.createElement('a'));
    const taken: boolean[] = [];
    for (const href of ['/item', '#n']) {
      document.addEventListener('click', (event) => taken.push(event.defaultPrevented), { once: true });
      Object.assign(link, { href }).click();
    }
    expect([taken, address()]).to.eql([[true, false], '/apps/a']);
  });

  it('does nothing in a hidden app, and is no longer taken after disposal', async () => {
    const { app, appModules, content } = await portal({ shell: false });
    app.suspended = true;
    expect([click(content, 'x'), address()]).to.eql(['router', '/apps/a']);
    await appModules.dispose();
    expect(click(content, 'x')).to.equal('browser');
  });
});

describe('with unsaved edits', () => {
  async function editing() {
    const { app, content } = await portal();
    await app.push('/list');
    await app.push('/edit', { draft: 1 });
    const dialog = new Dialog();
    const seen: string[] = [];
    app.addGuard({ isDirty: () => true, confirm: dialog.confirm });
    app.state$.subscribe(({ location }) => seen.push(location.pathname));
    return { app, content, dialog, seen };
  }

  it('a declined link changes nothing', async () => {
    const { content, dialog } = await editing();
    expect(click(content, '/apps/b')).to.equal('router');
    await dialog.answer(false);
    expect(address()).to.equal('/apps/a/edit');
  });

  it('a declined Back, pressed twice, returns to the same entry, unseen by the app', async () => {
    const { dialog, seen } = await editing();
    const keys = () => [navigation.currentEntry.key, navigation.entries().map(({ key }) => key)];
    const before = keys();
    await traverse(-1);
    await traverse(-1);
    await dialog.answer(false);
    await until(() => address() === '/apps/a/edit');
    expect([keys(), seen, dialog.reasons.length]).to.eql([before, ['/edit'], 1]);
  });

  it('an accepted Back arrives, and overtakes a link that was waiting', async () => {
    const { content, dialog, seen } = await editing();
    click(content, '/apps/b');
    await traverse(-1);
    await dialog.answer(true);
    expect([address(), seen]).to.eql(['/apps/a/list', ['/edit', '/list']]);
  });

  it('a replace made while Back is in question lands on the app’s own entry', async () => {
    const { app, dialog } = await editing();
    await traverse(-1);
    const replaced = app.replace('?tab=2');
    await dialog.answer(false);
    expect([await replaced, address()]).to.eql([true, '/apps/a/edit?tab=2']);
    await traverse(-1);
    expect(address()).to.equal('/apps/a/list');
  });

  it('a declined Back restores the URL and state where there is no Navigation API', async () => {
    const original = Object.getOwnPropertyDescriptor(window, 'navigation');
    Object.defineProperty(window, 'navigation', { value: undefined, configurable: true });
    try {
      const { dialog } = await editing();
      await traverse(-1);
      await dialog.answer(false);
      expect([address(), history.state]).to.eql(['/apps/a/edit', { draft: 1 }]);
    } finally {
      Object.defineProperty(window, 'navigation', original);
    }
  });

  it('closing the tab brings the browser’s prompt, only while they last', async () => {
    const { app, appModules } = await portal();
    const prompts = () => !dispatchEvent(new Event('beforeunload', { cancelable: true }));
    let dirty = false;
    app.addGuard({ isDirty: () => dirty });
    expect(prompts()).to.equal(false);
    dirty = true;
    const removeAnother = app.addGuard({ isDirty: () => false });
    removeAnother();
    expect(prompts()).to.equal(true);
    await appModules.dispose();
    expect(prompts()).to.equal(false);
  });
});
