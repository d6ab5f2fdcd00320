import { expect } from 'chai';
import { html } from 'lit';
import { enableServiceDiscovery } from '../../modules/service-discovery/index.ts';
import { type AppConfigurator, AppElement, ContextController, RouteController } from '../authoring/index.ts';
import { type MountedApp, mountApp } from './index.ts';

const items = [
  { id: 'p1', type: 'project', title: 'Harbour', related: ['f1'] },
  { id: 'p2', type: 'project', title: 'Ridge', related: ['f2'] },
  { id: 'p3', type: 'project', title: 'Study' },
  { id: 'f1', type: 'facility', title: 'Quay' },
  { id: 'f2', type: 'facility', title: 'Mast' },
];

class Facility extends AppElement<{ label: string }> {
  static configure(configurator: AppConfigurator) {
    configurator.configureContext((builder) => builder.setContextType(['facility']));
  }
  #context = new ContextController(this);
  route = new RouteController(this);
  render() {
    return html`<p>${this.env.props.label ?? 'At'} ${this.#context.value?.title ?? this.#context.status}</p><a href="/apps/test/next">Next</a>`;
  }
}

describe('mountApp', () => {
  const mounted: MountedApp[] = [];
  const mount: typeof mountApp = async (...args) => {
    const app = await mountApp(...args);
    mounted.push(app);
    return app;
  };
  const text = ({ root }: MountedApp) => root.querySelector('p')?.textContent;
  afterEach(async () => {
    for (const app of mounted.splice(0).reverse()) await app.unmount();
  });

  it('keeps what a contained app fixes within its box', async () => {
    const render = (element: HTMLElement) =>
      void (element.innerHTML = '<p style="position: fixed; inset: 0; margin: 0">');
    const { element, root } = await mount(render, { manifest: { layout: 'contained' } });
    expect(root.querySelector('p')?.getBoundingClientRect().toJSON()).to.eql(
      element.getBoundingClientRect().toJSON(),
    );
  });

  for (const dom of ['light', 'shadow']) {
    it(`gives a ${dom} app an overlayRoot, which ends with it`, async () => {
      const note = document.createElement('p');
      const app = await mount((_element, { env }) => env.overlayRoot.append(note), {
        manifest: { dom },
      });
      expect(note.isConnected).to.equal(true);
      await app.unmount();
      expect(note.isConnected).to.equal(false);
    });
  }

  it('mounts an app with "resetOnContextChange" anew at its start page', async () => {
    const manifest = { resetOnContextChange: true };
    const app = await mount(Facility, { context: { items }, contextId: 'p1', path: '/edit', manifest });
    const { element } = app;
    await app.setProps({ label: 'On' });
    await app.setContext('p2');
    expect([text(app), app.modules.navigation.path.pathname, element.isConnected]).to.eql([
      'On Mast',
      '/',
      false,
    ]);
  });

  it('has resolved and rendered by the time each call returns', async () => {
    const app = await mount(Facility, { context: { items }, contextId: 'p1' });
    expect(text(app)).to.equal('At Quay');
    await app.setContext('p2');
    expect(text(app)).to.equal('At Mast');
    await app.setProps({ label: 'On' });
    expect(text(app)).to.equal('On Mast');
    await app.setContext('p3');
    expect(text(app)).to.equal('On incompatible');
    await app.setContext(null);
    expect(app.modules.context.currentContext).to.equal(null);
  });

  it("lets the app's choices and events reach the parent, and keeps its errors", async () => {
    const app = await mount(Facility, { context: { items, types: ['project'] } });
    await app.modules.context.setCurrentContextByIdAsync('f2');
    expect(app.parent.context.currentContext?.id).to.equal('p2');

    const failure = new Error('A faulty listener');
    app.modules.event.addEventListener('onNotification', () => {
      throw failure;
    });
    await app.modules.event.dispatchEvent('onNotification', { detail: { title: 'Saved' } });
    expect(app.events.at(-1)).to.deep.include({ type: 'onNotification', detail: { title: 'Saved' } });
    expect(app.errors).to.have.length(1);
  });

  it("routes in memory, links too, and leaves the page's URL alone", async () => {
    const { href } = location;
    const app = await mount(Facility, { path: '/orders/7?tab=log' });
    expect(app.modules.navigation.path).to.include({ pathname: '/orders/7', search: '?tab=log' });
    app.root.querySelector('a')?.click();
    expect(app.parent.navigation.path.pathname).to.equal('/apps/test/next');
    expect(location.href).to.equal(href);
  });

  it("answers a discovered service in memory, with an entry's own configure", async () => {
    const original = fetch;
    const orders = async (request: Request) =>
      request.method === 'POST'
        ? { path: new URL(request.url).pathname, sent: await request.json() }
        : undefined;
    const app = await mount(
      {
        default: class extends HTMLElement {},
        configure: (configurator) => configurator.useFrameworkServiceClient('orders'),
      },
      { services: { orders }, account: { roles: ['planner'] } },
    );
    const client = app.modules.http.createClient('orders');
    expect(await client.json('/7', { method: 'POST', body: { done: true } })).to.deep.equal({
      path: '/7',
      sent: { done: true },
    });
    expect((await client.fetch('/8')).status).to.equal(404);
    expect(app.modules.auth.account?.roles).to.deep.equal(['planner']);

    await app.unmount();
    expect(fetch).to.equal(original);
    expect(app.element.env.signal.aborted).to.equal(true);
    expect(app.element.isConnected).to.equal(false);
  });

  it("puts the test's items and services in the place of a platform's own", async () => {
    const refuse = () => Promise.reject(new Error("The company's server was asked."));
    const platform = {
      configure(configurator) {
        enableServiceDiscovery(configurator, (discovery) => discovery.setServiceLoader(refuse));
        configurator.configureContext((context) => context.setContextClient({ get: refuse, query: refuse }));
      },
    };
    const services = { orders: () => ['7'] };
    const app = await mount(Facility, { platform, services, context: { items }, contextId: 'p2' });
    expect(text(app)).to.equal('At Mast');
    expect(await (await app.modules.serviceDiscovery.createClient('orders')).json('/')).to.eql(['7']);
  });

  it('rejects with what the app threw, and leaves nothing behind', async () => {
    const [original, count] = [fetch, document.body.childElementCount];
    class Broken extends HTMLElement {
      static configure() {
        throw new Error('No licence');
      }
    }
    const error = await mountApp(Broken, { services: { orders: () => [] } }).catch((thrown) => thrown);
    expect(error.message).to.equal('No licence');
    expect([fetch, document.body.childElementCount]).to.deep.equal([original, count]);
  });
});
