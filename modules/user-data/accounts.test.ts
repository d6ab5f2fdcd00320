import { expect } from 'chai';
import {
  endTestPortals,
  failureOf,
  idle,
  startTestPortal,
  storedKeys,
} from '../../portal/testing/user-data.fixture.ts';
import { enableAuth } from '../auth/index.ts';
import { bookmarksOf } from '../bookmark/provider.ts';
import { enableFeatureFlag } from '../feature-flag/index.ts';
import { enableServiceDiscovery } from '../service-discovery/index.ts';
import { enableSettings } from '../settings/index.ts';
import { settingsOf } from '../settings/provider.ts';

const withFlag = (key) => ({ configure: (configurator) => enableFeatureFlag(configurator, [{ key }]) });
const items = ['north', 'south'].map((id) => ({ id, type: 'project', title: id }));

async function keepAll(app) {
  await app.settings.updateSetting('note', 'mine');
  await app.featureFlag.toggleFeature({ key: 'moon', enabled: true });
  return app.bookmark.createBookmark({ name: 'Mine' });
}

const keptBy = async (app) => [
  await app.settings.getSettings(),
  app.featureFlag.getFeature('moon').enabled,
  (await app.bookmark.getAllBookmarks()).length,
];

describe("an app's data after its account has left", () => {
  afterEach(endTestPortals);

  for (const next of ['viewer', null]) {
    it(`goes to that account's records in the browser, and not to those of ${next ?? 'nobody'}`, async () => {
      const portal = await startTestPortal(withFlag('beta'));
      const app = await portal.open('diary', withFlag('moon'));
      portal.switchTo(next);
      await app.dispose();
      const { id, createdBy } = await keepAll(app);
      await app.featureFlag.toggleFeature({ key: 'beta', enabled: true });
      expect(createdBy.id).to.equal('planner');
      expect(portal.root.featureFlag.getFeature('beta').enabled).to.equal(false);
      expect(storedKeys()).to.deep.equal([
        `bookmarks:planner:${id}`,
        'flags:planner:diary:moon',
        'flags:planner:~portal:beta',
        'settings:planner:diary:note',
      ]);
    });
  }

  it("neither shows the next account's data and context, nor moves that context", async () => {
    const portal = await startTestPortal({ context: { items } });
    await portal.root.context.setCurrentContextByIdAsync('north');
    const app = await portal.open('diary', withFlag('moon'));
    portal.switchTo('viewer');
    await app.dispose();
    await portal.root.context.setCurrentContextByIdAsync('south');
    await keepAll(await portal.open('diary', withFlag('moon')));
    expect(await keptBy(app)).to.deep.equal([{}, false, 0]);
    const view = await bookmarksOf(app).createBookmark({ name: 'Late' });
    expect(view.context.id).to.equal('north');
    expect(await app.bookmark.setCurrentBookmark(view)).to.equal(null);
    expect(portal.root.context.currentContext.id).to.equal('south');
  });

  it('fails at a service, and sends nothing', async () => {
    const requests = [];
    const service = (request) => requests.push(request.url);
    const portal = await startTestPortal({ services: { settings: service, bookmarks: service } });
    const app = await portal.open('diary');
    portal.switchTo('viewer');
    for (const call of [
      () => settingsOf(app).updateSetting('note', 'mine'),
      () => app.settings.updateSettings({ note: 'mine' }),
      () => app.bookmark.createBookmark({ name: 'Mine' }),
      () => app.bookmark.getAllBookmarks(),
    ]) {
      expect((await failureOf(call())).message).to.match(/cannot be used for an account that has left/);
    }
    expect([requests, storedKeys(), portal.notifications]).to.deep.equal([[], [], []]);
  });
});

describe('a sign-in', () => {
  afterEach(endTestPortals);

  it("shows a running app the account's own data, and stores there from then on", async () => {
    await keepAll(await (await startTestPortal()).open('diary', withFlag('moon')));
    const portal = await startTestPortal({ account: undefined });
    const app = await portal.open('diary', withFlag('moon'));
    await app.settings.updateSettings({ rows: 1 });
    portal.switchTo('planner');
    await app.settings.updateSetting('note', (note: string) => `${note} too`);
    expect(await keptBy(app)).to.deep.equal([{ note: 'mine too' }, true, 1]);
    expect(storedKeys()).to.include('settings::diary:rows').and.not.include('settings::diary:note');
  });

  it("moves to the services that only the account's list has", async () => {
    const services = { settings: () => ({ version: 1, values: { rows: 2 } }), bookmarks: () => [] };
    let list = [];
    const portal = await startTestPortal({
      account: undefined,
      configure: (configurator) =>
        enableServiceDiscovery(configurator, (discovery) => discovery.setServiceLoader(() => list)),
    });
    const app = await portal.open('diary', withFlag('moon'));
    await keepAll(app);
    list = await (await startTestPortal({ services })).root.serviceDiscovery.resolveServices();
    portal.switchTo('planner');
    expect(await keptBy(app)).to.deep.equal([{ rows: 2 }, false, 0]);
    expect(app.bookmark.canShareBookmarks).to.equal(true);
  });

  it('lets a write go on that was waiting for it', async () => {
    const signedIn = Promise.withResolvers();
    const writes = [];
    async function settings(request) {
      await signedIn.promise;
      if (request.method === 'PATCH') writes.push(await request.json());
      return { version: 1, values: {} };
    }
    const portal = await startTestPortal({ account: undefined, services: { settings } });
    const write = (await portal.open('diary')).settings.updateSetting('rows', 1);
    await idle();
    portal.switchTo('planner');
    signedIn.resolve();
    await write;
    expect(writes).to.deep.equal([{ version: 1, key: 'rows', value: 1 }]);
  });

  it("does not hold up the portal's edits for the next account behind the last one's", async () => {
    let answer = () => new Promise(() => {});
    const portal = await startTestPortal({
      configure: enableSettings,
      services: { settings: () => answer() },
    });
    const first = failureOf(portal.root.settings.updateSettings({ note: 'mine' }));
    await idle();
    answer = () => ({ version: 1, values: {} });
    portal.switchTo('viewer');
    expect(await portal.root.settings.updateSettings({ rows: 1 })).to.deep.equal({ rows: 1 });
    expect((await first).reason).to.equal('service');
  });
});

describe('a token function with no account', () => {
  afterEach(endTestPortals);
  const nameless = {
    account: undefined,
    configure: (configurator) =>
      enableAuth(configurator, (auth) => void auth.setTokenProvider(() => 'token')),
  };
  const open = async (options) => (await startTestPortal(options)).open('diary', withFlag('moon'));

  it('keeps settings, views and flags for the page only', async () => {
    const app = await open(nameless);
    await keepAll(app);
    dispatchEvent(new Event('focus'));
    expect(await keptBy(app)).to.deep.equal([{ note: 'mine' }, true, 1]);
    expect([storedKeys(), app.bookmark.lastsForPage]).to.deep.equal([[], true]);
    expect(await keptBy(await open(nameless))).to.deep.equal([{}, false, 0]);
  });

  it('shows nothing of what a portal with no sign-in stores, also if it is set late', async () => {
    const app = await open({ account: undefined });
    await keepAll(app);
    expect([storedKeys().length, app.bookmark.lastsForPage]).to.deep.equal([3, false]);
    app.auth.setTokenProvider(() => 'token');
    await idle();
    expect(await keptBy(app)).to.deep.equal([{}, false, 0]);
  });

  it('uses a service, which knows the user by the token', async () => {
    const app = await open({
      ...nameless,
      services: { settings: () => ({ version: 1, values: { rows: 1 } }) },
    });
    expect(await app.settings.getSettings()).to.deep.equal({ rows: 1 });
  });
});
