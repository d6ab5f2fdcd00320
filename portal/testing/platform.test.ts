import { expect } from 'chai';
import { html } from 'lit';
import { enableSettings } from '../../modules/settings/index.ts';
import { AppElement } from '../authoring/index.ts';
import { until } from '../runtime/outlet/outlet.fixture.ts';
import { mountApp } from './index.ts';

const moduleOf = (name, provider = {}, rest = {}) => ({ name, initialize: () => provider, ...rest });
const platformOf = (...descriptors) => ({
  configure: (configurator) => configurator.configure(...descriptors),
});

function appOf(configure?, content = html`<p>App</p>`) {
  return class extends AppElement {
    static configure = configure;
    render() {
      return content;
    }
  };
}

describe('a platform', () => {
  const mounted = [];
  const mount = async (app, options) => mounted[mounted.push(await mountApp(app, options)) - 1];
  const refusalOf = (app, options) =>
    mount(app, options).then(
      () => 'mounted',
      ({ message }) => message,
    );
  afterEach(async () => {
    for (const app of mounted.splice(0)) await app.unmount();
  });

  it('runs before "configure", and both get the config, whose environment is always an object', async () => {
    const seen = [];
    const note =
      (who) =>
      (_configurator, { config }) =>
        void seen.push([who, config.environment.registry]);
    const options = { platform: { configure: note('platform') }, configure: note('page') };
    await mount(appOf(), { ...options, environment: { registry: 'r' } });
    await mount(appOf(), options);
    expect(seen).to.eql([
      ['platform', 'r'],
      ['page', 'r'],
      ['platform', undefined],
      ['page', undefined],
    ]);
  });

  it('is refused if it exports no "configure", or fails in it', async () => {
    expect(await refusalOf(appOf(), { platform: {} })).to.match(
      /exports no "configure". Add "export function/,
    );
    const platform = { configure: () => Promise.reject(new Error('No registry')) };
    expect(await refusalOf(appOf(), { platform })).to.match(/failed in its "configure" \(No registry\)/);
  });

  describe('inheritance', () => {
    it("shares the portal's provider, and an app's own, at any depth", async () => {
      const [permissions, basket] = [{}, {}];
      const outer = appOf(
        (configurator) => configurator.addConfig({ module: moduleOf('basket', basket) }),
        html`<portico-app app="middle"></portico-app>`,
      );
      const app = await mount(outer, {
        platform: platformOf({ module: moduleOf('permissions', permissions) }),
        nested: { middle: appOf(undefined, html`<portico-app app="inner"></portico-app>`), inner: appOf() },
      });
      let inner;
      app.parent.app.instances$.subscribe((all) => (inner = all.find(({ appKey }) => appKey === 'inner')));
      await until(() => inner?.state === 'ready');
      expect(inner.modules.permissions).to.equal(permissions);
      expect(inner.modules.basket).to.equal(basket);
      expect(app.parent).not.to.have.property('basket');
    });

    it('shows in requireInstance and hasModule, and gives way to a module that the app registers', async () => {
      const [permissions, units] = [{}, {}];
      const probe = {
        name: 'units',
        initialize: async ({ hasModule, requireInstance, ref }) => ({
          has: [hasModule('permissions'), hasModule('other')],
          required: await requireInstance('permissions'),
          above: ref.units,
        }),
      };
      const { modules } = await mount(
        appOf((configurator) => configurator.addConfig({ module: probe })),
        {
          platform: platformOf(
            { module: moduleOf('permissions', permissions) },
            { module: moduleOf('units', units) },
          ),
        },
      );
      expect(modules.units.has).to.eql([true, false]);
      expect(modules.units.required).to.equal(permissions);
      expect(modules.units.above).to.equal(units);
    });

    it("leaves a shared provider to the portal to dispose, and keeps the portal's settings from apps", async () => {
      let disposals = 0;
      const app = await mount(appOf(), {
        platform: platformOf({ module: moduleOf('permissions', { dispose: () => disposals++ }) }),
        configure: enableSettings,
      });
      expect(app.parent).to.have.property('settings');
      expect(app.modules).not.to.have.property('settings');
      await app.modules.dispose();
      expect(disposals).to.equal(0);
      await app.unmount();
      expect(disposals).to.equal(1);
    });
  });

  describe('"requires"', () => {
    const outcome = (requires, provider?, version?) =>
      refusalOf(appOf(), {
        manifest: { requires },
        platform: platformOf({ module: moduleOf('permissions', provider, { version }) }),
      });

    it("goes by the provider's version, and else by the module's", async () => {
      const requires = { permissions: '^2.0.0' };
      expect(await outcome(requires, { version: '2.1.0' }, '1.0.0')).to.equal('mounted');
      expect(await outcome(requires, {}, '2.1.0')).to.equal('mounted');
      expect(await outcome(requires, { version: '1.4.0' }, '2.0.0')).to.match(
        /requires version \^2.0.0 of the module "permissions", which has version 1.4.0 here/,
      );
    });

    it('lets only "*" pass without a version, and nothing without the module', async () => {
      expect(await outcome({ permissions: '*' })).to.equal('mounted');
      expect(await outcome({ permissions: '>=0.0.0' })).to.match(/has no version here/);
      expect(await outcome({ permissions: '^2' }, { version: 2 })).to.match(
        /"permissions", which has version 2 here/,
      );
      expect(await outcome({ people: '*' })).to.match(/"people", which is not running here/);
      expect(await outcome({ dispose: '*' })).to.match(/not running here/);
    });

    it("ignores an app's own key of another shape", async () => {
      expect(await outcome(['a licence'])).to.equal('mounted');
    });

    it('refuses only the apps that require an optional module which has failed', async () => {
      const people = { name: 'people', initialize: () => Promise.reject(new Error('Away')) };
      const platform = platformOf({ module: people, optional: true });
      const { modules, parent } = await mount(appOf(), { platform });
      const reports = [];
      parent.app.error$.subscribe(({ error }) => reports.push(error.message));
      expect(modules).not.to.have.property('people');
      expect(reports).to.eql(['Module "people" failed to initialize: Away']);
      expect(await refusalOf(appOf(), { platform, manifest: { requires: { people: '*' } } })).to.match(
        /not running/,
      );
    });
  });
});
