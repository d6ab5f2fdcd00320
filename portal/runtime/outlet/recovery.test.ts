import { expect } from 'chai';
import { listing, openStage } from './fake-kind.fixture.ts';
import { MountPool } from './mount-pool.ts';
import { Recovery } from './recovery.ts';

const answering = (status, headers) => () =>
  Promise.reject(
    Object.assign(new Error(`Status ${status}`), { response: new Response(null, { status, headers }) }),
  );

describe("an outlet's recovery", () => {
  const { random } = Math;
  let stage;
  let pool;
  let recovery;
  /** The seconds at which downloads began. */
  let downloads;
  let remounts;

  function show(request) {
    const fresh = pool.show(request);
    if (fresh) stage.container.append(fresh.frame);
    fresh?.start();
    recovery.follow(pool.current);
  }

  function serve(download) {
    stage.kind.download = () => {
      downloads.push(stage.clock.now / 1000);
      return download();
    };
  }

  async function open(download) {
    serve(download);
    show({ appKey: 'a' });
    await stage.clock.tickAsync(0);
  }

  beforeEach(async () => {
    // The waits are then the shortest of their spread.
    Math.random = () => 0;
    [downloads, remounts] = [[], 0];
    stage = await openStage({ apps: [listing('a')] });
    pool = new MountPool(
      stage.parent,
      () => stage.kind,
      // As in an outlet, a change is taken in after the running code has finished.
      () => queueMicrotask(() => recovery.follow(pool.current)),
    );
    recovery = new Recovery(() => {
      remounts++;
      pool.discardCurrent();
      show({ appKey: 'a' });
    });
  });
  afterEach(() => {
    Math.random = random;
    show(undefined);
    return stage.close();
  });

  it('downloads again behind the error, at doubling waits up to 30 s, and reports only once', async () => {
    await open(answering(503));
    await stage.clock.tickAsync(100_000);
    expect(downloads).to.eql([0, 5, 15, 35, 65, 95]);
    expect([pool.current.state, remounts, stage.reports.length]).to.eql(['error', 0, 1]);
  });

  it('mounts the app once a download has worked, and then rests', async () => {
    await open(answering(503));
    serve(() => ({}));
    await stage.clock.tickAsync(100_000);
    expect([pool.current.state, remounts, downloads, stage.reports.length]).to.eql([
      'ready',
      1,
      [0, 5, 5],
      1,
    ]);
  });

  it('waits as long as Retry-After says, even if the network comes back', async () => {
    await open(answering(429, { 'retry-after': '120' }));
    dispatchEvent(new Event('online'));
    await stage.clock.tickAsync(120_000);
    expect(downloads).to.eql([0, 120]);
  });

  it('otherwise tries at once when the network comes back', async () => {
    await open(answering(503));
    await stage.clock.tickAsync(1000);
    dispatchEvent(new Event('online'));
    await stage.clock.tickAsync(0);
    expect(downloads).to.eql([0, 1]);
  });

  for (const [title, download] of [
    ['a file that is not there', answering(404)],
    ["a failure of the app's own code, even one that may pass", () => ({ configure: answering(503) })],
  ] as const) {
    it(`leaves ${title} to the user`, async () => {
      await open(download);
      await stage.clock.tickAsync(100_000);
      expect([pool.current.state, downloads]).to.eql(['error', [0]]);
    });
  }

  it('shows the lasting failure that an outage turns into, and stops', async () => {
    await open(answering(503));
    serve(answering(404));
    await stage.clock.tickAsync(100_000);
    expect([remounts, downloads]).to.eql([1, [0, 5, 5]]);
    expect(pool.current.error.message).to.contain('404');
  });

  it('backs off across mounts that fail after their downloads have worked', async () => {
    await open(() => (downloads.length % 2 ? answering(503)() : {}));
    await stage.clock.tickAsync(35_000);
    expect(downloads).to.eql([0, 5, 5, 15, 15, 35, 35]);
  });

  it('stops when the user leaves, and begins with the shortest wait the next time', async () => {
    await open(answering(503));
    await stage.clock.tickAsync(20_000);
    show(undefined);
    await stage.clock.tickAsync(80_000);
    await open(answering(503));
    await stage.clock.tickAsync(5000);
    expect(downloads).to.eql([0, 5, 15, 100, 105]);
  });

  it('does not remount for a download that arrives after the user has left', async () => {
    await open(answering(503));
    serve(() => new Promise((resolve) => setTimeout(resolve, 1000, {})));
    await stage.clock.tickAsync(5500);
    show(undefined);
    await stage.clock.tickAsync(100_000);
    expect([remounts, downloads]).to.eql([0, [0, 5]]);
  });

  it('waits for a download that has outlasted the time limit, and starts no other beside it', async () => {
    const arrival = new Promise((resolve) => setTimeout(resolve, 200_000, {}));
    await open(() => arrival);
    await stage.clock.tickAsync(199_000);
    expect([pool.current.error.reason, downloads]).to.eql(['timeout', [0]]);
    await stage.clock.tickAsync(1000);
    expect(pool.current.state).to.equal('ready');
  });

  it("gives up on its own download at once, so that the user's retry never waits for it", async () => {
    await open(answering(503));
    serve(() => new Promise(() => {}));
    await stage.clock.tickAsync(5000);
    expect(stage.kind.log).to.eql(['load a 1', 'load a 1', 'abandon a']);
  });
});
