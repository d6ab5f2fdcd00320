import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterEach, before, beforeEach, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { memoryStorage } from '../../../modules/user-data/memory-storage.ts';
import { bundleCopy } from './bundle-copy.ts';
import { checkOut, RELEASES, whyMissing } from './releases.ts';

const RELEASE = RELEASES[1];

const SOURCE = `
  export { bookmarksOf } from './modules/bookmark/provider.ts';
  export { enableFeatureFlag } from './modules/feature-flag/index.ts';
  export { settingsOf } from './modules/settings/provider.ts';
  export { endTestPortals, startTestPortal } from './portal/testing/user-data.fixture.ts';`;

async function load(release?) {
  // A module in a data URL cannot look a package up by its name.
  const code = (await bundleCopy(SOURCE, release)).replaceAll(
    '"@azure/msal-browser"',
    JSON.stringify(import.meta.resolve('@azure/msal-browser')),
  );
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

const SETTINGS = { 'æ ø/å:': { columns: ['a', null], dense: false }, size: 0, note: '', none: null };
const items = [{ id: 'north', type: 'project', title: 'Fjærvik' }];

/** Starts an app that bundles `copy`, whichever copy the portal has. */
async function open(portal, copy) {
  const app = await portal.open('diary', {
    configure: (configurator) => copy.enableFeatureFlag(configurator, [{ key: 'moon' }]),
  });
  return { app, settings: copy.settingsOf(app), views: copy.bookmarksOf(app), flags: app.featureFlag };
}

async function keepAll({ app, settings, views, flags }) {
  await app.context.setCurrentContextByIdAsync('north');
  await app.navigation.push('/week?day=3#noon');
  await settings.updateSettings(SETTINGS);
  await flags.toggleFeature({ key: 'moon', enabled: true });
  const { id } = await views.createBookmark({ name: '“Pumps”', description: 'Late', payload: { rows: [1] } });
  await views.updateBookmark(id, { isShared: true, sourceSystem: { identifier: 'diary' } });
  await views.addBookmarkToFavorites(id);
  await views.createBookmark({ name: 'Plain' });
}

const keptBy = async ({ settings, views, flags }) => ({
  settings: await settings.getSettings(),
  views: await views.getAllBookmarks(),
  moon: flags.getFeature('moon').enabled,
});

/** One of the release's own local services, as a handler for requests that are answered in memory. */
async function serviceOfRelease(file, name) {
  const module = await import(
    pathToFileURL(join(checkOut(RELEASE), 'portal/dev/services/routes', file)).href
  );
  const { routes } = module[name]();
  return async (request) => {
    const body = Readable.from([Buffer.from(await request.text())]);
    for (const { method, path, answer } of routes) {
      const match = new RegExp(`^${path.replace(/:(\w+)/, '(?<$1>[^/]+)')}$`).exec(
        new URL(request.url).pathname,
      );
      if (!match || method !== request.method) continue;
      const headers = Object.fromEntries(request.headers);
      return answer({
        caller: { sub: 'planner', name: 'Planner' },
        params: match.groups,
        request: Object.assign(body, { headers }),
      });
    }
    return undefined;
  };
}

describe(`settings, views and flags beside ${RELEASE}`, { skip: whyMissing(RELEASE) }, () => {
  const copies = {};
  before(async () => ([copies.old, copies.new] = await Promise.all([load(RELEASE), load()])));
  // The fixture needs these two of a browser.
  beforeEach(() => {
    globalThis.localStorage = Object.assign(memoryStorage(), { clear() {} });
    globalThis.reportError = console.error;
  });
  afterEach(() => Object.values(copies).forEach((copy) => copy.endTestPortals()));
  const keys = () => Array.from({ length: localStorage.length }, (_, index) => localStorage.key(index));

  for (const place of ['the browser', 'a service']) {
    for (const [writer, reader] of [
      ['old', 'new'],
      ['new', 'old'],
    ]) {
      it(`opens whole in the ${reader} copy what the ${writer} one stored in ${place}`, async () => {
        const services =
          place === 'a service'
            ? {
                settings: await serviceOfRelease('settings.ts', 'settingsService'),
                bookmarks: await serviceOfRelease('bookmarks.ts', 'bookmarkService'),
              }
            : {};
        const openIn = async (copy) =>
          open(await copy.startTestPortal({ context: { items }, services }), copy);
        const first = await openIn(copies[writer]);
        await keepAll(first);
        const kept = await keptBy(await openIn(copies[reader]));
        expect(kept).to.deep.equal({ ...(await keptBy(first)), settings: SETTINGS, moon: true });
        expect(kept.views.find(({ isFavorite }) => isFavorite)).to.deep.include({
          name: '“Pumps”',
          path: '/week?day=3#noon',
          context: { id: 'north', name: 'Fjærvik', type: 'project' },
          payload: { rows: [1] },
        });
        expect(keys()).to.have.length(place === 'a service' ? 1 : 7);
      });
    }
  }

  for (const root of ['old', 'new']) {
    for (const order of [
      ['old', 'new'],
      ['new', 'old'],
    ]) {
      it(`shares the stores under the ${root} root through two sign-ins, the ${order[0]} app first`, async () => {
        const portal = await copies[root].startTestPortal({ account: undefined });
        const openBoth = async () => {
          const apps = [];
          for (const name of order) await keptBy(apps[apps.push(await open(portal, copies[name])) - 1]);
          return apps;
        };
        let apps = await openBoth();
        for (const id of ['planner', 'viewer']) {
          portal.switchTo(id);
          // A first sign-in leaves the apps running.
          if (id === 'viewer') apps = await openBoth();
          const [one, two] = apps;
          expect(await keptBy(one)).to.deep.equal({ settings: {}, views: [], moon: false });
          await one.settings.updateSetting('owner', id);
          await two.views.setCurrentBookmark(await two.views.createBookmark({ name: id }));
          expect([two.settings.settings.owner, one.views.currentBookmark.name]).to.deep.equal([id, id]);
        }
        expect(keys().map((key) => key.split(':')[2])).to.deep.equal([
          'planner',
          'planner',
          'viewer',
          'viewer',
        ]);
      });
    }
  }

  for (const [root, copy] of [
    ['old', 'new'],
    ['new', 'old'],
  ]) {
    it(`keeps the ${copy} app's late writes from the next account under the ${root} root`, async () => {
      const portal = await copies[root].startTestPortal();
      const { app, settings, views, flags } = await open(portal, copies[copy]);
      portal.switchTo('viewer');
      const next = await open(portal, copies[copy]);
      await app.dispose();
      await settings.updateSetting('note', 'mine');
      await flags.toggleFeature({ key: 'moon', enabled: true });
      await views.createBookmark({ name: 'Mine' });
      expect(await keptBy(next)).to.deep.equal({ settings: {}, views: [], moon: false });
      expect(keys().map((key) => key.split(':').slice(1, 3).join())).to.deep.equal(
        Array(3).fill('%2F,planner'),
      );
    });
  }

  it("sends none of the old app's late writes to a service", async () => {
    const requests = [];
    const portal = await copies.new.startTestPortal({
      services: { settings: ({ url }) => requests.push(url) },
    });
    const { settings } = await open(portal, copies.old);
    portal.switchTo('viewer');
    const outcome = await settings.updateSetting('note', 'mine').catch(({ reason }) => reason);
    expect([outcome, requests, keys()]).to.deep.equal(['service', [], []]);
  });
});
