import { install } from '@sinonjs/fake-timers';
import { expect } from 'chai';
import { enableAuth } from '../../../modules/auth/index.ts';
import { build } from '../dom/dom.ts';
import { defineRuntimeElements } from '../elements.ts';
import { provided } from '../outlet/outlet.fixture.ts';

const LIMIT = 30_000;
const never = () => new Promise(() => {});
const accountOf = (id) => id && { id, name: id, username: id, roles: [] };

defineRuntimeElements();

describe('a root with modules of its own', () => {
  let clock;
  let root;
  let outlet;
  let auth;
  let reports;
  /** What `modules.who` held at each mount of the app. */
  let mounts;

  /** Opens a root that is signed in as `account`, around one app. */
  async function open(descriptors, { account = null, manifest = {}, configure } = {}) {
    [reports, mounts] = [[], []];
    class App extends HTMLElement {
      static configure = configure;
      connectedCallback() {
        mounts.push(this.modules.who?.id);
      }
    }
    outlet = build('portico-app', { app: 'a' });
    root = Object.assign(build('portico-root', {}, outlet), {
      config: { apps: [provided('a', { default: App }, manifest)] },
      configure(configurator) {
        enableAuth(configurator, (builder) => builder.setTokenProvider(() => 'token', accountOf(account)));
        const initialize = async ({ requireInstance }) => (auth = await requireInstance('auth'));
        configurator.configure({ module: { name: 'probe', initialize } }, ...descriptors);
      },
    });
    root.addEventListener('portico-error', ({ detail }) => reports.push(detail.error.message));
    document.body.append(root);
    await clock.tickAsync(0);
    return (id) => {
      auth.setTokenProvider(() => 'token', accountOf((account = id)));
      return clock.tickAsync(0);
    };
  }

  beforeEach(() => (clock = install({ toFake: ['setTimeout', 'clearTimeout'] })));
  afterEach(async () => {
    root.remove();
    await clock.tickAsync(0);
    clock.uninstall();
  });

  describe('whose start outlasts loadTimeout', () => {
    it('names the required modules once, and goes on waiting for them', async () => {
      const { promise, resolve } = Promise.withResolvers();
      await open(['one', 'two'].map((name) => ({ module: { name, initialize: () => promise } })));
      await clock.tickAsync(3 * LIMIT);
      expect(reports).to.have.length(1);
      expect(reports[0]).to.contain('is waiting for the modules "one", "two"');
      expect([root.state, outlet.error.message]).to.eql(['loading', reports[0]]);
      resolve({});
      await clock.tickAsync(0);
      expect([root.state, root.error, outlet.state]).to.eql(['ready', undefined, 'ready']);
    });

    for (const phase of ['configure', 'initialize']) {
      it(`goes on without an optional module that hangs in ${phase}`, async () => {
        await open([{ module: { name: 'people', initialize: () => ({}), [phase]: never }, optional: true }]);
        await clock.tickAsync(LIMIT);
        expect([outlet.state, 'people' in outlet.modules]).to.eql(['ready', false]);
        expect(reports).to.have.length(1);
        expect(reports[0]).to.contain(
          `Module "people" failed to ${phase}: it did not finish within 30000 ms`,
        );
      });
    }

    it('disposes an optional module that comes after all, once', async () => {
      const { promise, resolve } = Promise.withResolvers();
      let disposals = 0;
      await open([{ module: { name: 'people', initialize: () => promise }, optional: true }]);
      await clock.tickAsync(LIMIT);
      const { modules } = root;
      resolve({ dispose: () => disposals++ });
      await clock.tickAsync(0);
      expect([disposals, 'people' in modules]).to.eql([1, false]);
      await modules.dispose();
      expect(disposals).to.equal(1);
    });

    it("treats an app's modules alike, except that the app fails", async () => {
      const configureWith = (optional) => (configurator) =>
        configurator.addConfig({ module: { name: 'charts', initialize: never }, optional });
      await open([], { configure: configureWith(true) });
      await clock.tickAsync(LIMIT);
      expect(outlet.state).to.equal('ready');
      root.remove();
      await open([], { configure: configureWith(false) });
      await clock.tickAsync(LIMIT);
      expect(outlet.error.message).to.contain('is waiting for the module "charts"');
    });
  });

  describe('at a change of account', () => {
    /** A module that holds the account's id. Its hook takes a second, and then does what `finish` says. */
    function who(finish: (count: number) => unknown = () => {}) {
      const calls = [];
      const module = {
        name: 'who',
        initialize: async ({ requireInstance }) => ({ id: (await requireInstance('auth')).account?.id }),
        async onAccountChange({ instance, account }) {
          calls.push(account?.id);
          await new Promise((resolve) => setTimeout(resolve, 1000));
          await finish(calls.length);
          instance.id = account?.id;
        },
      };
      return { module, calls };
    }

    it('tells a module of a switch and of a sign-out before apps mount again', async () => {
      const { module, calls } = who();
      const signInAs = await open([{ module }], { account: 'a' });
      for (const id of ['b', null]) {
        await signInAs(id);
        expect(outlet.state).to.equal('loading');
        await clock.tickAsync(1000);
      }
      expect([calls, mounts]).to.eql([
        ['b', undefined],
        ['a', 'b', undefined],
      ]);
    });

    it("tells the portal's and a running app's modules of a first sign-in, and not of new roles", async () => {
      const [portals, apps] = [who(), who()];
      const configure = (configurator) => configurator.addConfig({ module: apps.module });
      const signInAs = await open([{ module: portals.module }], { configure });
      await signInAs('a');
      await signInAs('a');
      await clock.tickAsync(1000);
      expect([portals.calls, apps.calls, mounts.length]).to.eql([['a'], ['a'], 1]);
      await signInAs('b');
      await clock.tickAsync(1000);
      expect([portals.calls, apps.calls]).to.eql([['a', 'b'], ['a']]);
    });

    it('runs one hook at a time, and then only for the latest of several quick changes', async () => {
      const { module, calls } = who();
      const signInAs = await open([{ module }], { account: 'a' });
      for (const id of ['b', 'c', 'a']) await signInAs(id);
      await clock.tickAsync(2000);
      expect([calls, mounts]).to.eql([
        ['b', 'a'],
        ['a', 'a'],
      ]);
    });

    it('mounts no app after a hook has thrown, until it has worked', async () => {
      const { module } = who((count) => count === 1 && Promise.reject(new Error('Refused')));
      await (await open([{ module }], { account: 'a' }))('b');
      await clock.tickAsync(1000);
      expect(outlet.error.message).to.contain('Module "who" failed in onAccountChange: Refused');
      outlet.retry();
      await clock.tickAsync(1000);
      expect(mounts).to.eql(['a', 'b']);
    });

    it('names a hook that hangs, and tries it again by itself', async () => {
      const { module } = who((count) => count === 1 && never());
      await (await open([{ module }], { account: 'a' }))('b');
      await clock.tickAsync(LIMIT);
      expect(outlet.error.message).to.contain(
        '"who" failed in onAccountChange: It did not finish within 30000 ms',
      );
      await clock.tickAsync(10_000);
      expect(mounts).to.eql(['a', 'b']);
    });

    it('keeps an optional module whose hook has failed from apps, until the next change', async () => {
      const { module } = who((count) => count === 1 && Promise.reject(new Error('Refused')));
      const signInAs = await open([{ module, optional: true }], { account: 'a' });
      for (const id of ['b', 'c']) {
        await signInAs(id);
        await clock.tickAsync(1000);
      }
      expect(mounts).to.eql(['a', undefined, 'c']);
      expect(reports).to.eql(['Module "who" failed in onAccountChange: Refused']);
    });

    it('starts afresh if the account leaves during the start, and tells of one that arrives', async () => {
      const slow = { name: 'slow', initialize: () => new Promise((resolve) => setTimeout(resolve, 5000)) };
      for (const [account, told] of [
        ['a', []],
        [null, ['b']],
      ]) {
        const { module, calls } = who();
        await (await open([{ module }, { module: slow }], { account }))('b');
        await clock.tickAsync(6000);
        expect([calls, mounts, reports]).to.eql([told, ['b'], []]);
        root.remove();
      }
    });

    it('does not start afresh for ever if a module itself replaces the account', async () => {
      const initialize = async ({ requireInstance }) =>
        (await requireInstance('auth')).setTokenProvider(() => 'token', accountOf('own'));
      await open([{ module: { name: 'tokens', initialize } }], { account: 'a' });
      expect([root.state, root.modules.auth.account.id]).to.eql(['ready', 'own']);
    });
  });
});
