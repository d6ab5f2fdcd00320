import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import {
  endTestPortals,
  failureOf,
  fillStorage,
  idle,
  startTestPortal,
  storedKeys,
  until,
} from '../../portal/testing/user-data.fixture.ts';

const FOUR = { a: 1, b: 2, c: 3, d: 4 };
const fire = (type) => dispatchEvent(new Event(type));
const ignore = (write) => void write.catch(() => {});
const ready = (settings) => until(settings.status$, (status) => status === 'ready');

/** With `mode`, it is `down`, or `refusing` writes, or takes a request and is `silent`, or takes none and is `stalled`. */
function service(values = {}) {
  const backend = { values, mode: undefined, writes: new BehaviorSubject([]) };
  async function settings(request) {
    const { mode } = backend;
    if (mode === 'refusing' && request.method === 'PATCH') return new Response(null, { status: 400 });
    if (mode === 'down') return new Response(null, { status: 503 });
    if (request.method === 'PATCH' && mode !== 'stalled') {
      const { key, value } = await request.json();
      values[key] = value;
      backend.writes.next([...backend.writes.value, request]);
    }
    return mode && mode !== 'refusing' ? new Promise(() => {}) : { version: 1, values };
  }
  async function openTab() {
    const portal = await startTestPortal({ services: { settings } });
    return { portal, settings: (await portal.open('diary')).settings };
  }
  return Object.assign(backend, { openTab });
}

/** Resolves when a tab's word that it has changed the key has reached the others. */
function announced(key) {
  const channel = new BroadcastChannel(`portico.settings:%2F:planner:diary:${key}`);
  return new Promise((resolve) => (channel.onmessage = resolve)).then(idle).then(() => channel.close());
}

describe('settings that are waiting', () => {
  afterEach(endTestPortals);

  for (const loaded of [true, false]) {
    it(`are all sent when the page closes, ${loaded ? 'after' : 'before'} the settings have loaded`, async () => {
      const backend = service();
      const { settings } = await backend.openTab();
      if (loaded) await settings.getSettings();
      backend.mode = 'silent';
      ignore(settings.updateSettings(FOUR));
      await idle();
      fire('pagehide');
      ignore(settings.updateSetting('e', 5));
      const writes = await until(backend.writes, () => Object.keys(backend.values).length === 5);
      expect(backend.values).to.deep.equal({ ...FOUR, e: 5 });
      expect(writes.every(({ keepalive }) => keepalive)).to.equal(true);
    });
  }

  it('are not left for the next page once the service has refused them', async () => {
    const backend = service({ a: 0 });
    const { settings } = await backend.openTab();
    backend.mode = 'refusing';
    await failureOf(settings.updateSetting('a', 1));
    fire('pagehide');
    expect(await (await backend.openTab()).settings.getSettings()).to.deep.equal({ a: 0 });
  });

  it("are not stored as the next account's if they have failed with nobody signed in", async () => {
    const backend = service({ a: 0 });
    const { portal } = await backend.openTab();
    portal.root.auth.setTokenProvider(() => Promise.reject(new Error('Signed out')), null);
    const { settings } = await portal.open('diary');
    backend.mode = 'down';
    await failureOf(settings.updateSetting('a', 1));
    backend.mode = undefined;
    portal.switchTo('viewer');
    expect([await settings.getSettings(), backend.values]).to.deep.equal([{ a: 0 }, { a: 0 }]);
  });

  it("are stored at their account's next visit if it leaves first, unless they are outdated by then", async () => {
    const backend = service({ a: 0 });
    const { portal, settings } = await backend.openTab();
    await settings.getSettings();
    backend.mode = 'stalled';
    const write = failureOf(settings.updateSettings(FOUR));
    await idle();
    portal.switchTo('viewer');
    backend.mode = undefined;
    fire('pagehide');
    await write;
    expect(await (await portal.open('diary')).settings.getSettings()).to.deep.equal({ a: 0 });

    backend.values.b = 'from another machine';
    const next = (await backend.openTab()).settings;
    const expected = { ...FOUR, b: 'from another machine' };
    expect([await next.getSettings(), backend.values, storedKeys()]).to.deep.equal([expected, expected, []]);
  });
});

describe('a write that has failed', () => {
  afterEach(endTestPortals);

  async function failAt(backend, ...values) {
    const { settings } = await backend.openTab();
    await settings.getSettings();
    backend.mode = 'down';
    for (const value of values) await failureOf(settings.updateSetting('size', value));
    backend.mode = undefined;
    return settings;
  }

  it("gives way to another machine's later one", async () => {
    const backend = service({ size: 1 });
    const settings = await failAt(backend, 2);
    backend.values.size = 3;
    fire('online');
    await ready(settings);
    expect([settings.settings, backend.values]).to.deep.equal([{ size: 3 }, { size: 3 }]);
  });

  it('is tried again if it is null, and the key is unset', async () => {
    const backend = service();
    const settings = await failAt(backend, null);
    fire('online');
    await ready(settings);
    expect(backend.values).to.deep.equal({ size: null });
  });

  it('does not take its own earlier write, whose answer was lost, for a later one', async () => {
    const backend = service({ size: { rows: 1, columns: 1 } });
    const settings = await failAt(backend, { rows: 2, columns: 2 }, 3);
    backend.values.size = { columns: 2, rows: 2 };
    fire('online');
    await ready(settings);
    expect(backend.values).to.deep.equal({ size: 3 });
  });

  it("gives way to another tab's, which puts back the old value, also as the page closes", async () => {
    const backend = service({ size: 1 });
    const settings = await failAt(backend, 2);
    const other = (await backend.openTab()).settings;
    await Promise.all([announced('size'), other.updateSetting('size', 1)]);
    for (const type of ['pagehide', 'pageshow', 'online']) fire(type);
    await ready(settings);
    expect([settings.settings, backend.writes.value.length]).to.deep.equal([{ size: 1 }, 1]);
  });

  for (const occasion of ['focus', 'pagehide']) {
    it(`gives way to another tab's in the browser, at ${occasion}`, async () => {
      const { settings } = await (await startTestPortal()).open('diary');
      const makeRoom = fillStorage();
      await failureOf(settings.updateSettings({ size: 2, dense: true })).finally(makeRoom);
      localStorage.setItem('portico.settings:%2F:planner:diary:size', '{"version":1,"value":3}');
      fire(occasion);
      await ready(settings);
      const next = await (await startTestPortal()).open('diary');
      expect(await next.settings.getSettings()).to.deep.equal({ size: 3, dense: true });
    });
  }
});
