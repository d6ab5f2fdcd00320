import { expect } from 'chai';
import {
  endTestPortals,
  failureOf,
  fillStorage,
  startTestPortal,
  until,
} from '../../portal/testing/user-data.fixture.ts';
import { enableFeatureFlag } from './index.ts';

const FLAGS = [
  { key: 'table', title: 'New table', allowUrl: true },
  { key: 'map', enabled: true },
];
const configure = (configurator) => enableFeatureFlag(configurator, FLAGS);
const enabledIn = (provider) => provider.getFeatures(({ enabled }) => enabled).map(({ key }) => key);

async function openDiary({ featureFlags, search = '', ...options } = {}) {
  const portal = await startTestPortal(options);
  await portal.root.navigation.push(`/apps/diary${search}`);
  const app = await portal.open('diary', { configure, environment: { featureFlags } });
  return { portal, app, flags: app.featureFlag };
}

describe('feature flags', () => {
  afterEach(endTestPortals);

  it('takes the address over the user, the user over the config, and the config over the app', async () => {
    expect(enabledIn((await openDiary()).flags)).to.deep.equal(['map']);
    const featureFlags = { table: true, map: { enabled: false, value: 3 } };
    const { flags } = await openDiary({ featureFlags });
    expect(enabledIn(flags)).to.deep.equal(['table']);
    expect(flags.getFeature('map').value).to.equal(3);
    await flags.toggleFeature({ key: 'table', enabled: false });
    expect(enabledIn((await openDiary({ featureFlags })).flags)).to.deep.equal([]);

    const linked = (await openDiary({ featureFlags, search: '?table=true&map=true' })).flags;
    expect(enabledIn(linked)).to.deep.equal(['table']);
    await linked.toggleFeature({ key: 'table', enabled: false });
    expect(enabledIn(linked)).to.deep.equal([]);
  });

  it('lets the config lock a flag, whatever the user chose, and refuses a batch that has one', async () => {
    await (await openDiary()).flags.toggleFeature({ key: 'table', enabled: true });
    const { flags } = await openDiary({ featureFlags: { table: { readonly: true } }, search: '?table' });
    const toggles = ['map', 'table'].map((key) => ({ key, enabled: false }));
    expect((await failureOf(flags.toggleFeatures(toggles))).message).to.match(/"table" is read-only/);
    expect((await failureOf(flags.toggleFeature({ key: 'toString' }))).message).to.match(
      /no flag "toString"/,
    );
    expect(enabledIn(flags)).to.deep.equal(['map']);
  });

  it('reports a faulty default, and uses the rest', async () => {
    const { portal, flags } = await openDiary({ featureFlags: { table: 'yes', map: false } });
    const { error } = await until(portal.root.app.error$, () => true);
    expect(error.message).to.match(/"config.environment.featureFlags.table" should be true, false.*"yes"/);
    expect(enabledIn(flags)).to.deep.equal([]);
  });

  it("inherits the portal's flags, and toggles them for every app", async () => {
    const { portal, flags } = await openDiary({
      configure: (root) => enableFeatureFlag(root, (builder) => builder.addFlags([{ key: 'beta' }])),
    });
    const chart = await portal.open('chart', { configure });
    await flags.toggleFeatures(['beta', 'table'].map((key) => ({ key, enabled: true })));
    expect(enabledIn(portal.root.featureFlag)).to.deep.equal(['beta']);
    expect(enabledIn(chart.featureFlag)).to.deep.equal(['beta', 'map']);
  });

  it("tells a listener of each toggle until the app ends, and of none that is another account's", async () => {
    const { portal, app, flags } = await openDiary();
    const heard = [];
    flags.onFeatureToggle(({ features }) => heard.push(features.map(({ key, enabled }) => [key, enabled])));
    await flags.toggleFeature({ key: 'table', enabled: true });
    portal.switchTo('viewer');
    await app.dispose();
    await flags.toggleFeature({ key: 'table', enabled: false });
    expect(heard).to.deep.equal([[['table', true]]]);
  });

  it('holds a toggle that storage has no room for, and says so', async () => {
    const { portal, flags } = await openDiary();
    fillStorage();
    expect((await failureOf(flags.toggleFeature({ key: 'table', enabled: true }))).reason).to.equal('full');
    expect(enabledIn(flags)).to.deep.equal(['table', 'map']);
    expect(portal.notifications).to.have.length(1);
  });
});
