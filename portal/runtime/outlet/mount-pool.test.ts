import { expect } from 'chai';
import { listing, openStage } from './fake-kind.fixture.ts';
import { MountPool } from './mount-pool.ts';

describe("an outlet's pool of mounts", () => {
  let stage;
  let pool;
  beforeEach(async () => {
    const apps = [...['a', 'b', 'c', 'd'].map((key) => listing(key, { keepAlive: true })), listing('plain')];
    stage = await openStage({ apps, limits: { maxHiddenApps: 2 } });
    pool = new MountPool(
      stage.parent,
      () => stage.kind,
      () => {},
    );
  });
  afterEach(() => {
    pool.clear();
    return stage.close();
  });

  /** Shows each app in turn, and gives what then happened on the page. */
  async function visit(...keys) {
    const from = stage.kind.log.length;
    for (const key of keys) {
      const fresh = pool.show(typeof key === 'string' ? { appKey: key } : key);
      if (fresh) stage.container.append(fresh.frame);
      fresh?.start();
      await stage.clock.tickAsync(0);
    }
    return stage.kind.log
      .slice(from)
      .filter((step) => !/^(load|configure) /.test(step))
      .join(', ');
  }

  it('ends an ordinary app when another is shown, and leaves one alone that is asked for again', async () => {
    expect(await visit('plain', 'plain', undefined, 'plain')).to.equal(
      'connect plain, remove plain, connect plain',
    );
  });

  it('hides a keep-alive app, and shows the same one again', async () => {
    expect(await visit('a', 'plain', 'a')).to.equal('connect a, hide a, connect plain, remove plain, show a');
  });

  it('past the limit, ends the hidden app that was shown longest ago', async () => {
    await visit('a', 'b', 'c', 'a');
    expect(await visit('d')).to.equal('hide a, remove b, connect d');
  });

  it('does not count the app that comes back against the limit', async () => {
    await visit('a', 'b', 'c');
    expect(await visit('a')).to.equal('hide c, show a');
  });

  it('takes the same app under another basename for another', async () => {
    expect(await visit('a', { appKey: 'a', basename: '/inner' })).to.equal('connect a, hide a, connect a');
  });

  it('keeps no app that had not finished loading, and mounts it once if the user comes back', async () => {
    const arrival = new Promise((resolve) => setTimeout(resolve, 1000, {}));
    stage.kind.download = ({ appKey }) => (appKey === 'a' ? arrival : {});
    expect(await visit('a', 'plain', 'a')).to.equal('connect plain, remove plain');
    await stage.clock.tickAsync(1000);
    expect(stage.kind.log.filter((step) => step === 'connect a')).to.have.length(1);
  });

  it('keeps no app that has failed', async () => {
    stage.kind.download = () => Promise.reject(new Error('Broken'));
    await visit('a');
    stage.kind.download = () => ({});
    expect(await visit(undefined, 'a')).to.equal('connect a');
  });

  it('ends the hidden apps too when it is cleared', async () => {
    await visit('a', 'b');
    pool.clear();
    expect(stage.kind.log.slice(-2)).to.eql(['remove a', 'remove b']);
  });
});
