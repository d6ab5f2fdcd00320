import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { VERSION } from '../../../modules/support/version.ts';
import { listing, openStage } from '../outlet/fake-kind.fixture.ts';
import { Mount } from './mount.ts';

const LIMIT = 30_000;
const never = () => new Promise(() => {});
const broken = () => {
  throw new Error('Broken');
};
const rendering = (updateComplete) => ({
  createElement: () => Object.assign(document.createElement('div'), { updateComplete: updateComplete() }),
});

describe('a mount', () => {
  let stage;
  let mounts;
  const open = async (apps = [listing('a')], config = {}) => {
    mounts = [];
    return (stage = await openStage({ apps, ...config }));
  };
  afterEach(() => {
    for (const mount of mounts) mount.dispose();
    return stage.close();
  });

  /** Starts a mount, and runs it as far as it gets with no time passing. `states` has each later one that it announced. */
  async function start(request = { appKey: 'a' }, parent = stage.parent) {
    const mount = new Mount(
      request,
      parent,
      () => stage.kind,
      () => mount.state === 'loading' || mount.states.push(mount.state),
    );
    mount.states = [];
    mounts.push(mount);
    stage.container.append(mount.frame);
    mount.start();
    await stage.clock.tickAsync(0);
    return mount;
  }

  it('runs an app of a kind that it has never heard of, phase by phase', async () => {
    const { kind, clock, reports } = await open();
    kind.download = () => ({ onStart: () => kind.log.push('start'), onReady: () => kind.log.push('ready') });
    const mount = await start();
    expect(kind.log).to.eql(['load a 1', 'start', 'configure a', 'connect a', 'ready']);
    expect(mount.frame.firstChild.modules === mount.modules).to.equal(true);
    await clock.tickAsync(LIMIT * 2);
    expect([mount.states, reports]).to.eql([['ready'], []]);
  });

  it("ends the app's own work first, then takes its element out, and disposes its modules last", async () => {
    const { kind, clock, parent } = await open();
    const note = (text) => () => void kind.log.push(text);
    kind.download = () => ({
      configure: (configurator) =>
        configurator.addConfig({ module: { name: 'own', initialize: () => ({}), dispose: note('dispose') } }),
      createElement({ ending, env }) {
        const element = document.createElement('div');
        ending.onabort = () => kind.log.push(`ending, in the page: ${element.isConnected}`);
        env.signal.onabort = () => kind.log.push(`ended, in the page: ${element.isConnected}`);
        return element;
      },
    });
    const mount = await start();
    kind.log.length = 0;
    mount.dispose();
    await clock.tickAsync(0);
    expect(kind.log).to.eql([
      'ending, in the page: true',
      'remove a',
      'ended, in the page: false',
      'dispose',
    ]);
    let instances;
    parent.app.instances$.subscribe((all) => (instances = all.length));
    expect([mount.states, mount.modules, instances]).to.eql([['ready', 'disposed'], undefined, 0]);
  });

  it('releases the rest if its placement throws as it is removed', async () => {
    const { kind, reports } = await open();
    kind.download = () => ({ placement: { connect: broken, remove: broken } });
    const mount = await start();
    expect([mount.state, mount.frame.isConnected, mount.modules]).to.eql(['error', false, undefined]);
    expect(reports).to.have.length(2);
  });

  for (const [phase, download] of Object.entries({
    load: broken,
    configure: () => ({ configure: broken }),
    construct: () => ({ createElement: broken }),
    render: () => rendering(async () => broken()),
  })) {
    it(`names the phase ${phase} when it fails there, reports once, and leaves nothing`, async () => {
      const { kind, reports, container, clock } = await open();
      kind.download = download;
      const mount = await start();
      await clock.tickAsync(LIMIT * 2);
      expect([mount.states, mount.error.phase, mount.error.cause.message]).to.eql([
        ['error'],
        phase,
        'Broken',
      ]);
      expect([reports.length, container.children.length, mount.modules]).to.eql([1, 0, undefined]);
    });
  }

  for (const [phase, download] of Object.entries({
    load: never,
    configure: () => ({ configure: never }),
    render: () => rendering(never),
  })) {
    it(`times out in the phase ${phase} at the limit, and not before`, async () => {
      const { kind, clock, reports } = await open();
      kind.download = download;
      const mount = await start();
      await clock.tickAsync(LIMIT - 1);
      expect(mount.state).to.equal('loading');
      await clock.tickAsync(1);
      expect([mount.error.phase, mount.error.reason]).to.eql([phase, 'timeout']);
      expect(reports).to.eql([`error ${phase}: ${mount.error.message}`]);
      expect(mount.error.message).to.contain('within 30000 ms');
      expect([kind.log.includes('abandon a'), !!mount.overdue]).to.eql([phase === 'load', phase === 'load']);
    });

    it(`says nothing if it is disposed in the phase ${phase}`, async () => {
      const { kind, clock, reports } = await open();
      kind.download = download;
      const mount = await start();
      mount.dispose();
      await clock.tickAsync(LIMIT * 2);
      expect([mount.states, reports, mount.modules]).to.eql([['disposed'], [], undefined]);
    });
  }

  it('gives each phase the whole limit', async () => {
    const { kind, clock } = await open();
    const slowly = (value) => new Promise((resolve) => setTimeout(resolve, LIMIT - 1, value));
    kind.download = () => slowly({ configure: () => slowly(), ...rendering(slowly) });
    const mount = await start();
    await clock.tickAsync(3 * (LIMIT - 1));
    expect(mount.states).to.eql(['ready']);
  });

  it('does not count the time for which the user is asked to sign in', async () => {
    const { kind, clock, parent } = await open();
    const interactionRequired$ = new BehaviorSubject(false);
    kind.download = never;
    const mount = await start({ appKey: 'a' }, { ...parent, auth: { interactionRequired$ } });
    interactionRequired$.next(true);
    await clock.tickAsync(LIMIT * 10);
    interactionRequired$.next(false);
    await clock.tickAsync(LIMIT - 1);
    expect(mount.state).to.equal('loading');
    await clock.tickAsync(1);
    expect(mount.error.reason).to.equal('timeout');
  });

  it('never starts an app that arrives after the user has left', async () => {
    const { kind, clock } = await open();
    kind.download = () => new Promise((resolve) => setTimeout(resolve, 1000, { onStart: broken }));
    const mount = await start();
    mount.dispose();
    await clock.tickAsync(1000);
    expect([kind.log, stage.reports]).to.eql([['load a 1'], []]);
  });

  for (const [reason, app, words] of [
    ['not-found', listing('another'), 'has no app with that key'],
    ['forbidden', listing('a', { roles: ['payroll'] }), 'it needs the role "payroll"'],
    [
      'runtime-version',
      listing('a', { build: { runtime: '>=99' } }),
      `needs Portico >=99, and this is ${VERSION}`,
    ],
  ] as const) {
    it(`downloads nothing for an app that is refused as ${reason}`, async () => {
      const { kind } = await open([app]);
      const { error } = await start();
      expect([error.phase, error.reason, kind.log]).to.eql(['resolve', reason, []]);
      expect(error.message).to.contain(words);
    });
  }

  it('runs an app that names an earlier release as its runtime', async () => {
    await open([listing('a', { build: { runtime: '^0.1.0' } })]);
    expect((await start()).state).to.equal('ready');
  });

  describe('whose build fails to load', () => {
    /** A parent whose feed lists the next version once it has been refreshed. */
    async function deploying() {
      const { parent } = await open([listing('a'), listing('next', { build: { version: '2' } })]);
      let key = 'a';
      parent.app.refresh = async () => void (key = 'next');
      const getManifest = parent.app.getManifest.bind(parent.app);
      parent.app.getManifest = async () => ({ ...(await getManifest(key)), appKey: 'a' });
      return stage;
    }

    it('takes the build that has replaced it in the feed', async () => {
      const { kind, reports } = await deploying();
      kind.download = ({ build }) => (build.version === '1' ? broken() : {});
      const mount = await start();
      expect([mount.states, mount.manifest.build.version, reports]).to.eql([['ready'], '2', []]);
    });

    it('tries only one more build', async () => {
      const { kind } = await deploying();
      kind.download = broken;
      expect([(await start()).state, kind.log]).to.eql(['error', ['load a 1', 'load a 2']]);
    });

    it('does not try the same build again', async () => {
      const { kind } = await open();
      kind.download = broken;
      expect([(await start()).state, kind.log]).to.eql(['error', ['load a 1']]);
    });
  });

  it('suspends the modules of a hidden app, and tells the app after its placement', async () => {
    const { kind } = await open();
    const mount = await start();
    const { context, navigation } = mount.modules;
    mount.frame.firstChild.env.hidden$.subscribe((hidden) => kind.log.push(`told ${hidden}`));
    kind.log.length = 0;
    mount.setHidden(true);
    expect([context.suspended, navigation.suspended, mount.frame.hidden]).to.eql([true, true, true]);
    mount.setHidden(false);
    expect([context.suspended, navigation.suspended, mount.frame.hidden]).to.eql([false, false, false]);
    expect(kind.log).to.eql(['hide a', 'told true', 'show a', 'told false']);
    expect(mount.states).to.eql(['ready', 'hidden', 'ready']);
  });

  it('gives an app the props that came while it loaded, and survives a setter that throws', async () => {
    const { kind, clock, reports } = await open();
    kind.download = () => new Promise((resolve) => setTimeout(resolve, 1000, {}));
    const mount = await start();
    mount.setProps({ size: 1 });
    await clock.tickAsync(1000);
    const element = Object.defineProperty(mount.frame.firstChild, 'size', { set: broken });
    expect(element.env.props).to.eql({ size: 1 });
    mount.setProps({ size: 2 });
    expect([element.env.props, mount.state]).to.eql([{ size: 2 }, 'ready']);
    expect(reports).to.eql(['error run: App "a" failed while running: Broken']);
  });

  describe('that is nested', () => {
    it('is refused past the depth limit', async () => {
      await open([listing('a')], { limits: { maxDepth: 3 } });
      let mount = await start();
      while (mount.state === 'ready') mount = await start({ appKey: 'a' }, mount.modules);
      expect([mounts.length, mount.error.reason]).to.eql([4, 'too-deep']);
      expect(mount.error.message).to.contain('apps nest more than 3 deep');
    });

    it('is refused inside itself past eight times that limit, until one of the others has ended', async () => {
      await open([listing('a')], { limits: { maxDepth: 2 } });
      const outer = await start();
      const inside = () => start({ appKey: 'a' }, outer.modules);
      for (let count = 1; count < 16; count++) expect((await inside()).state).to.equal('ready');
      expect((await inside()).error.message).to.contain('it is nested in itself 16 times');
      mounts[1].dispose();
      expect((await inside()).state).to.equal('ready');
    });

    it('shares that limit with the apps that it contains and that contain it', async () => {
      const keys = ['a', 'b', 'c'];
      await open(
        keys.map((key) => listing(key)),
        { limits: { maxDepth: 8 } },
      );
      await start();
      for (const { modules } of mounts) {
        for (const appKey of modules ? keys : []) await start({ appKey }, modules);
      }
      expect(mounts.filter(({ state }) => state === 'ready').length).to.be.within(64, 80);
    });

    it('has a limit of its own beside another of its kind, in an app that does not recur', async () => {
      await open([listing('a'), listing('tree')], { limits: { maxDepth: 3 } });
      const dashboard = await start();
      for (let count = 0; count < 30; count++) {
        const tree = await start({ appKey: 'tree' }, dashboard.modules);
        expect((await start({ appKey: 'tree' }, tree.modules)).state).to.equal('ready');
      }
    });
  });
});
