import { ContextProvider } from '@lit/context';
import { expect } from 'chai';
import { Dialog, item, ofType, Tree } from '../../../modules/navigation/tree.fixture.ts';
import { modulesContext } from '../modules-context.ts';
import { Host } from './host.fixture.ts';
import { ContextController, EventController, GuardController, RouteController } from './index.ts';

const tree = new Tree();

afterEach(async () => {
  document.body.replaceChildren();
  await tree.dispose();
});

/** An app for facilities, whose element is not connected yet. */
async function setUp(context = ofType('facility')) {
  const root = await tree.start(undefined, { history: 'memory', context: ofType('project') });
  await root.context.setCurrentContextAsync(item('p1'));
  const app = await tree.start(root, { basename: '/apps/a', context });
  return { root, app, host: Object.assign(new Host(), { modules: app }) };
}

describe('a controller', () => {
  it('finds the modules from inside a shadow root, also when they come late or are replaced', async () => {
    const { root, app } = await setUp();
    const outer = document.body.appendChild(new Host());
    const provider = new ContextProvider(outer, { context: modulesContext });
    const host = Object.assign(new Host(), { modules: ['not', 'those'] });
    const context = new ContextController(host);
    host.view = () => `${context.status} ${context.value?.id}`;
    outer.shadowRoot.append(host);
    expect(await host.text()).to.equal('resolving undefined');
    provider.setValue(app);
    expect(await host.text()).to.equal('synced f1');
    provider.setValue(root);
    expect(await host.text()).to.equal('synced p1');
    host.remove();
    provider.setValue(app);
    expect(context.provider).to.equal(undefined);
  });

  it('works when it is made after its host has connected', async () => {
    const { host } = await setUp();
    document.body.append(host);
    const context = new ContextController(host);
    host.view = () => context.value?.id;
    expect(await host.text()).to.equal('f1');
  });

  it('lets go when its host leaves, and starts again when it returns', async () => {
    const { root, app, host } = await setUp();
    const context = new ContextController(host);
    new EventController(host, 'ping');
    new GuardController(host, () => true);
    host.view = () => context.value?.id;
    const listeners = app.event.listenerCount;
    document.body.append(host);
    host.remove();
    await root.context.setCurrentContextAsync(item('p2'));
    expect(app.event.listenerCount).to.equal(listeners);
    document.body.append(host);
    expect([await host.text(), app.event.listenerCount]).to.eql(['f2', listeners + 1]);
  });
});

describe('ContextController', () => {
  it('is empty while the app is resolving, cannot follow, or is cleared', async () => {
    let lookup = Promise.withResolvers();
    lookup.resolve(item('f1'));
    const { root, host } = await setUp((builder) => {
      builder.setContextType(['facility']);
      builder.setResolveContext(() => lookup.promise);
    });
    const context = new ContextController(host);
    host.view = () => `${context.status} ${context.value?.id}`;
    document.body.append(host);
    expect(await host.text()).to.equal('synced f1');
    lookup = Promise.withResolvers();
    await root.context.setCurrentContextAsync(item('p2'));
    expect(await host.text()).to.equal('resolving undefined');
    lookup.reject(new Error('Nothing is related.'));
    expect(await host.text()).to.equal('incompatible undefined');
    await root.context.clearCurrentContext();
    expect(await host.text()).to.equal('synced undefined');
  });
});

describe('EventController', () => {
  it('shows the latest event of its type, and its handler can veto', async () => {
    const { app, host } = await setUp();
    const saves = new EventController(host, 'save', async (event) => event.preventDefault());
    host.view = () => saves.value;
    document.body.append(host);
    const { canceled } = await app.event.dispatchEvent('save', { detail: 7, cancelable: true });
    await app.event.dispatchEvent('other', { detail: 8 });
    expect([await host.text(), canceled]).to.eql(['7', true]);
  });

  it('hears a sibling only with the root scope', async () => {
    const { root, host } = await setUp();
    const near = new EventController(host, 'save');
    const far = new EventController(host, 'save', undefined, { scope: 'root' });
    host.view = () => `${String(near.value)} ${String(far.value)}`;
    document.body.append(host);
    await (await tree.start(root)).event.dispatchEvent('save', { detail: 7 });
    expect(await host.text()).to.equal('undefined 7');
  });
});

describe('RouteController', () => {
  it('renders each route, and makes links under the basename', async () => {
    const { root, host } = await setUp();
    const route = new RouteController(host);
    host.view = () => `${route.path.pathname} ${route.searchParams.get('q')} ${route.href('/list')}`;
    document.body.append(host);
    root.navigation.carrySearchParam('context', 'p1');
    await route.navigate('/item/7?q=a+b');
    expect(await host.text()).to.equal('/item/7 a b /apps/a/list?context=p1');
  });

  it('matches whole segments, and decodes what it captures', async () => {
    const { host } = await setUp();
    const route = new RouteController(host);
    document.body.append(host);
    const cases = [
      ['/', '/', {}],
      ['/item/7/', '/item/:id', { id: '7' }],
      ['/item/a%2Fb%20ø', '/item/:id', { id: 'a/b ø' }],
      ['/måling/100%', '/måling/:share', { share: '100%' }],
      ['/files/a/b', '/files/*', { '*': 'a/b' }],
      ['/files', '/files/*', { '*': '' }],
      ['/item', '/item/:id', undefined],
      ['/items/7', '/item/:id', undefined],
      ['/item/7/edit', '/item/:id', undefined],
    ] as const;
    for (const [path, pattern, params] of cases) {
      await route.navigate(path);
      expect(route.match(pattern), path).to.eql(params);
    }
  });

  it('says why it cannot navigate before its host has connected', async () => {
    const failure = await new RouteController(new Host()).navigate('/').catch((error) => error);
    expect(failure.message).to.include('Connect the element');
  });
});

describe('GuardController', () => {
  it('asks only while there are edits', async () => {
    const { root, host } = await setUp();
    const dialog = new Dialog();
    let dirty = false;
    const guard = new GuardController(host, { isDirty: () => dirty, confirm: dialog.confirm });
    document.body.append(host);
    expect(await root.navigation.push('/apps/a/edit')).to.equal(true);
    dirty = true;
    const request = root.navigation.push('/apps/b');
    await dialog.answer(false);
    expect([await request, guard.dirty]).to.eql([false, true]);
  });

  it('renders its host again after onDiscard has dropped the draft', async () => {
    const { root, host } = await setUp();
    let draft = 'Draft';
    new GuardController(host, { isDirty: () => !!draft, confirm: () => true, onDiscard: () => (draft = '') });
    host.view = () => `[${draft}]`;
    document.body.append(host);
    expect(await host.text()).to.equal('[Draft]');
    await root.context.setCurrentContextAsync(item('p2'));
    expect(await host.text()).to.equal('[]');
  });
});
