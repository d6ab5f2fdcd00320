import { expect } from 'chai';
import {
  blockStorage,
  endTestPortals,
  failureOf,
  fillStorage,
  startTestPortal,
  until,
} from '../../portal/testing/user-data.fixture.ts';
import { enableSettings, UserDataError } from './index.ts';

const KEY = 'portico.settings:%2F:planner:diary:';
const openDiary = async (options?) => (await (await startTestPortal(options)).open('diary')).settings;
const comeBack = () => dispatchEvent(new Event('focus'));

describe('settings in the browser', () => {
  afterEach(endTestPortals);

  it('keeps a value, with its format version, for the next page', async () => {
    await (await openDiary()).updateSetting('pageSize', 50);
    expect(JSON.parse(localStorage.getItem(`${KEY}pageSize`))).to.deep.equal({ value: 50, version: 1 });
    expect(await (await openDiary()).getSettings()).to.deep.equal({ pageSize: 50 });
  });

  it('keeps apps, nested apps and the portal apart, and shows one app the same values twice', async () => {
    const portal = await startTestPortal({ configure: enableSettings });
    const diary = await portal.open('diary');
    const twin = await portal.open('diary');
    const inner = await portal.open('chart', { parent: diary });
    await diary.settings.updateSetting('colour', 'red');
    await inner.settings.updateSetting('colour', 'blue');
    await portal.root.settings.updateSetting('colour', 'green');
    expect(twin.settings.settings).to.deep.equal({ colour: 'red' });
    expect(await (await portal.open('chart')).settings.getSettings()).to.deep.equal({ colour: 'blue' });
    expect(await portal.root.settings.getSettings()).to.deep.equal({ colour: 'green' });
  });

  it("follows the account, if they are the portal's own", async () => {
    const portal = await startTestPortal({ configure: enableSettings });
    const { settings } = portal.root;
    await settings.updateSetting('note', 'mine');
    const seen = [];
    settings.settings$.subscribe(({ note }) => seen.push(note));
    portal.switchTo('viewer');
    expect(await settings.getSettings()).to.deep.equal({});
    portal.switchTo('planner');
    await settings.getSettings();
    expect(seen).to.deep.equal(['mine', undefined, undefined, 'mine']);
  });

  it("never undoes another tab's change, even when it replaces all settings", async () => {
    const [one, two] = [await openDiary(), await openDiary()];
    await one.updateSettings({ kept: 1, dropped: 1 });
    await two.getSettings();
    await one.updateSettings((present) => ({ ...present, kept: 2, added: 1 }));
    await two.updateSettings({ kept: 1, own: 1 });
    expect(await (await openDiary()).getSettings()).to.deep.equal({ kept: 2, added: 1, own: 1 });
  });

  it('gives each updater the value before it, also before the settings have loaded', async () => {
    await (await openDiary()).updateSetting('count', 10);
    const settings = await openDiary();
    const results = await Promise.all([1, 2, 3].map(() => settings.updateSetting('count', (n) => n + 1)));
    expect(results).to.deep.equal([11, 12, 13]);
    expect(await (await openDiary()).getSettings()).to.deep.equal({ count: 13 });
  });

  it('applies changes in the order of the calls, though only some wait for the settings', async () => {
    const settings = await openDiary();
    await Promise.all(
      [(n = 0) => n + 1, 5, (n) => n * 2].map((update) => settings.updateSetting('n', update)),
    );
    expect(settings.settings).to.deep.equal({ n: 10 });
  });

  it("catches up with another tab's change for an app that does not subscribe", async () => {
    const settings = await openDiary();
    await settings.updateSettings({ count: 1 });
    for (const [count, read] of [
      [10, async () => (await settings.getSettings()).count],
      [20, () => settings.updateSetting('count', (n) => n)],
    ] as const) {
      await (await openDiary()).updateSetting('count', count);
      dispatchEvent(new StorageEvent('storage', { key: `${KEY}count` }));
      expect(await read()).to.equal(count);
    }
  });

  it('takes any text as a key, and refuses what JSON cannot hold', async () => {
    const settings = await openDiary();
    const keys = ['__proto__', 'constructor', 'a:b', 'æ ø/å'];
    for (const key of keys) await settings.updateSetting(key, (present) => [present ?? key]);
    const stored = await (await openDiary()).getSettings();
    expect(keys.map((key) => stored[key])).to.deep.equal(keys.map((key) => [key]));
    expect((await failureOf(settings.updateSetting('big', 1n))).message).to.match(/"big" cannot be stored/);
    expect((await failureOf(settings.updateSetting('', 1))).message).to.match(/needs a key/);
    expect((await failureOf(settings.updateSettings([]))).message).to.match(/should be an object/);
  });

  for (const [reason, spoil, advice] of [
    ['full', fillStorage, /storage for the site is full/],
    ['blocked', blockStorage, /does not let the site store data/],
  ] as const) {
    it(`says once that storage is ${reason}, holds the values, and stores them when it can`, async () => {
      const portal = await startTestPortal();
      const { settings } = await portal.open('diary');
      await settings.updateSetting('earlier', 1);
      const mend = spoil();
      const errors = [
        await failureOf(settings.updateSetting('first', 1)),
        await failureOf(settings.updateSetting('second', 2)),
      ];
      const held = settings.settings;
      mend();
      expect(errors[0]).to.be.instanceOf(UserDataError).and.include({ reason });
      expect(held).to.include({ first: 1, second: 2 });
      expect(portal.notifications).to.have.length(1);
      expect(portal.notifications[0].message).to.match(advice);

      comeBack();
      await until(settings.status$, (status) => status === 'ready');
      expect(await (await openDiary()).getSettings()).to.deep.equal({ earlier: 1, first: 1, second: 2 });
    });
  }

  it('neither reads, replaces nor removes a newer record, and a damaged one costs only itself', async () => {
    const newer = '{"version":2,"value":"later"}';
    localStorage.setItem(`${KEY}layout`, newer);
    localStorage.setItem(`${KEY}broken`, '{"vers');
    const settings = await openDiary();
    expect(await settings.getSettings()).to.deep.equal({});
    expect((await failureOf(settings.updateSetting('layout', 'mine'))).reason).to.equal('newer');
    expect((await failureOf(settings.updateSetting('layout', undefined))).reason).to.equal('newer');
    await settings.updateSetting('broken', 'mended');
    expect(localStorage.getItem(`${KEY}layout`)).to.equal(newer);
  });

  it('takes a value as it is at the call, also while the settings load', async () => {
    const settings = await openDiary();
    const [all, columns] = [{ sort: ['due'] }, ['a']];
    const writes = [settings.updateSettings(all), settings.updateSetting('columns', columns)];
    all.sort.push('later');
    columns.push('later');
    await Promise.all(writes);
    expect(await (await openDiary()).getSettings()).to.deep.equal({ sort: ['due'], columns: ['a'] });
  });

  it('stores settings that were changed in place and handed back, and no others', async () => {
    const settings = await openDiary();
    await settings.updateSettings({ columns: ['a'] });
    settings.settings.columns.push('b');
    await settings.updateSettings(settings.settings);
    const write = settings.updateSettings((present) => Object.assign(present, { rows: [1] }));
    settings.settings.rows.push('later');
    await write;
    expect(await (await openDiary()).getSettings()).to.deep.equal({ columns: ['a', 'b'], rows: [1] });
  });

  it('keeps the objects that have not changed', async () => {
    const settings = await openDiary();
    await settings.updateSetting('columns', ['a']);
    const { columns } = await settings.getSettings();
    await (await openDiary()).updateSetting('other', 1);
    const changed = until(settings.settings$, ({ other }) => other);
    dispatchEvent(new StorageEvent('storage', { key: `${KEY}other` }));
    expect((await changed).columns).to.equal(columns);
  });
});

describe('settings in a service', () => {
  afterEach(endTestPortals);

  function service(record = { version: 1, values: {} }) {
    const state = { record, calls: [], down: false };
    async function settings(request) {
      state.calls.push(`${request.method} ${new URL(request.url).pathname}`);
      if (state.down) return Response.json({ message: 'It is being upgraded.' }, { status: 503 });
      if (request.method === 'PATCH') {
        const { key, value } = await request.json();
        record.values[key] = value;
      }
      return record;
    }
    return Object.assign(state, { options: { services: { settings } } });
  }

  it('asks nothing until they are looked at, and leaves the browser alone', async () => {
    const { options, calls, record } = service({ version: 1, values: { pageSize: 10 } });
    const settings = await openDiary(options);
    await settings.updateSetting('pageSize', (size) => size * 2);
    expect(calls).to.deep.equal(['GET /apps/diary/settings', 'PATCH /apps/diary/settings']);
    expect(record.values).to.deep.equal({ pageSize: 20 });
    expect(localStorage.length).to.equal(0);
  });

  it('finishes a write after the app has ended, and sends only the latest of many', async () => {
    const { options, calls, record } = service();
    const app = await (await startTestPortal(options)).open('diary');
    const writes = [1, 2, 3].map((width) => app.settings.updateSetting('width', width));
    await app.dispose();
    await Promise.all(writes);
    expect(record.values).to.deep.equal({ width: 3 });
    expect(calls.filter((call) => call.startsWith('PATCH'))).to.have.length(1);
  });

  it('holds a change through an outage, and stores it when the network is back', async () => {
    const backend = service();
    const settings = await openDiary(backend.options);
    await settings.getSettings();
    backend.down = true;
    const error = await failureOf(settings.updateSetting('dense', true));
    expect(error.message).to.equal('The "settings" service failed: It is being upgraded.');
    expect(settings.settings).to.deep.equal({ dense: true });
    backend.down = false;
    dispatchEvent(new Event('online'));
    await until(settings.status$, (status) => status === 'ready');
    expect(backend.record.values).to.deep.equal({ dense: true });
  });

  it("sends nothing of one account's after it has given way to another", async () => {
    const backend = service();
    const portal = await startTestPortal(backend.options);
    const { settings } = await portal.open('diary');
    const write = failureOf(settings.updateSetting('note', 'mine'));
    portal.switchTo('viewer');
    await write;
    expect(await (await portal.open('diary')).settings.getSettings()).to.deep.equal({});
    expect(portal.notifications).to.deep.equal([]);
  });

  it('writes nothing over a newer format', async () => {
    const { options, calls } = service({ version: 2, values: {} });
    const settings = await openDiary(options);
    expect((await failureOf(settings.updateSetting('dense', true))).reason).to.equal('newer');
    expect(calls).to.deep.equal(['GET /apps/diary/settings']);
  });
});
