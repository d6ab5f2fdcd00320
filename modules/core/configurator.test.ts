import { expect } from 'chai';
import {
  initializeModules,
  ModuleCycleError,
  ModuleNotDefinedError,
  ModuleStartError,
  ModulesConfigurator,
  RequiredModuleTimeoutError,
} from './index.ts';
import { BaseModuleProvider } from './provider.ts';

const failureOf = (promise) =>
  promise.then(
    () => expect.fail('It should have failed'),
    (error) => error,
  );
const start = (...modules) => new ModulesConfigurator(modules).initialize();
const fail = (error) => () => {
  throw error;
};

/** A module that logs its disposal, and first waits for the named ones. */
const logging = (name, log, ...needs) => ({
  name,
  async initialize({ requireInstance }) {
    for (const need of needs) await requireInstance(need);
    return { dispose: () => log.push(name) };
  },
});

describe('starting modules', () => {
  it('runs the phases in order, each with its arguments', async () => {
    const log = [];
    const ref = { parent: true };
    const module = {
      name: 'a',
      configure: (given) => ({ ref: given }),
      postConfigure: (configs) => log.push(['postConfigure', configs.a.value]),
      initialize: ({ config, ref, hasModule }) => ({
        ...config,
        has: [hasModule('a'), hasModule('b')],
        same: ref === config.ref,
      }),
      postInitialize: ({ instance, modules }) => log.push(['postInitialize', modules.a === instance]),
    };
    const configurator = new ModulesConfigurator();
    configurator.configure({
      module,
      configure: async (config, given) => Object.assign(config, { value: given.parent }),
      afterConfig: (config) => log.push(['afterConfig', config.value]),
      afterInit: (instance) => log.push(['afterInit', instance.value]),
    });
    configurator.onConfigured((configs) => log.push(['onConfigured', configs.a.value]));
    configurator.onInitialized((modules) => log.push(['onInitialized', modules.a.value]));

    const modules = await initializeModules(configurator, ref);

    expect(modules.a).to.eql({ ref, value: true, has: [true, false], same: true });
    expect(log).to.eql(
      ['postConfigure', 'afterConfig', 'onConfigured', 'postInitialize', 'afterInit', 'onInitialized'].map(
        (name) => [name, true],
      ),
    );
  });

  it('gives a sealed instance whose keys are the modules', async () => {
    const modules = await start({ name: 'a', initialize: () => 1 });
    expect(Object.keys(modules)).to.eql(['a']);
    expect(modules).to.be.sealed;
  });

  it('runs the first module of a name, with the configuration given for a copy of it', async () => {
    const copy = (who) => ({
      name: 'a',
      configure: () => ({}),
      initialize: ({ config }) => ({ who, ...config }),
    });
    const configurator = new ModulesConfigurator([copy('runtime')]);
    configurator.addConfig({ module: copy('app'), configure: (config) => (config.size = 2) });
    expect((await configurator.initialize()).a).to.eql({ who: 'runtime', size: 2 });
    expect(configurator.modules).to.have.length(1);
  });

  it('starts modules side by side', async () => {
    const gate = Promise.withResolvers();
    const modules = await start(
      { name: 'a', initialize: () => gate.promise },
      { name: 'b', initialize: () => gate.resolve('opened') },
    );
    expect(modules.a).to.equal('opened');
  });

  it('records the lifecycle on event$', async () => {
    const configurator = new ModulesConfigurator([{ name: 'a', initialize: () => 1 }]);
    const names = [];
    configurator.event$.subscribe(({ name }) => names.push(name));
    await configurator.dispose(await configurator.initialize());
    expect(names).to.eql(['configured', 'module.started', 'initialized', 'disposed']);
  });

  it('refuses what is not a module', () => {
    expect(() => new ModulesConfigurator([undefined])).to.throw('needs a "name"');
    expect(() => new ModulesConfigurator([{ name: 'dispose', initialize() {} }])).to.throw('Rename it');
  });
});

describe('requireInstance', () => {
  it('names a cycle at once', async () => {
    const error = await failureOf(start(logging('a', [], 'b'), logging('b', [], 'c'), logging('c', [], 'a')));
    expect(error.cause).to.be.instanceOf(ModuleCycleError);
    expect(error.message).to.contain('c -> a -> b -> c');
  });

  it('takes a shared dependency for no cycle', async () => {
    const modules = await start(logging('a', [], 'b', 'c'), logging('b', [], 'c'), logging('c', []));
    expect(modules).to.have.keys('a', 'b', 'c');
  });

  it('rejects for a module that is not registered', async () => {
    const error = await failureOf(start(logging('a', [], 'missing')));
    expect(error.cause).to.be.instanceOf(ModuleNotDefinedError);
    expect(error.message).to.contain('"a" requires "missing"');
  });

  it('times out on a module that never starts', async () => {
    const waiting = { name: 'a', initialize: ({ requireInstance }) => requireInstance('b', 1) };
    const error = await failureOf(start(waiting, { name: 'b', initialize: () => new Promise(() => {}) }));
    expect(error.cause).to.be.instanceOf(RequiredModuleTimeoutError);
  });
});

describe('a failed start', () => {
  it('disposes what had started, names the module and keeps the cause', async () => {
    const log = [];
    const cause = new Error('no disk');
    const broken = { name: 'b', initialize: ({ requireInstance }) => requireInstance('a').then(fail(cause)) };
    const error = await failureOf(start(logging('a', log), broken, logging('c', log, 'b')));
    expect(error).to.be.instanceOf(ModuleStartError).and.include({ module: 'b', phase: 'initialize', cause });
    expect(log).to.eql(['a']);
  });

  it('does not wait for a slow module, and disposes it when it arrives', async () => {
    const [slow, disposed] = [Promise.withResolvers(), Promise.withResolvers()];
    await failureOf(
      start({ name: 'slow', initialize: () => slow.promise }, { name: 'b', initialize: fail(new Error()) }),
    );
    slow.resolve({ dispose: () => disposed.resolve('disposed') });
    expect(await disposed.promise).to.equal('disposed');
  });

  it('starts nothing if a configure callback throws', async () => {
    const configurator = new ModulesConfigurator();
    configurator.addConfig({
      module: { name: 'a', initialize: expect.fail },
      configure: fail(new Error('bad')),
    });
    expect((await failureOf(configurator.initialize())).message).to.equal(
      'Module "a" failed to configure: bad',
    );
  });

  it('is abandoned by a signal', async () => {
    const log = [];
    const controller = new AbortController();
    const hanging = {
      name: 'b',
      async initialize({ requireInstance }) {
        await requireInstance('a');
        controller.abort();
        await new Promise(() => {});
      },
    };
    const starting = new ModulesConfigurator([logging('a', log), hanging]).initialize(undefined, controller);
    expect((await failureOf(starting)).name).to.equal('AbortError');
    expect(log).to.eql(['a']);
  });

  for (const hook of ['configure', 'postConfigure', 'postInitialize']) {
    it(`runs no later callback once it was abandoned during ${hook}`, async () => {
      const log = [];
      const controller = new AbortController();
      let finish;
      const slow = () => {
        controller.abort();
        return new Promise((resolve) => (finish = resolve));
      };
      const configurator = new ModulesConfigurator([{ name: 'a', initialize: () => 1, [hook]: slow }]);
      configurator.onConfigured(() => controller.signal.aborted && log.push('onConfigured'));
      configurator.onInitialized(() => log.push('onInitialized'));
      await failureOf(configurator.initialize(undefined, controller));
      finish();
      await new Promise((resolve) => setTimeout(resolve));
      expect(log).to.eql([]);
    });
  }

  it('does not follow from a later hook, which is reported while the rest run', async () => {
    const log = [];
    const boom = fail(new Error('boom'));
    const broken = {
      name: 'b',
      initialize: () => 1,
      postConfigure: boom,
      postInitialize: async () => boom(),
      dispose: boom,
    };
    const configurator = new ModulesConfigurator([logging('a', log), broken]);
    configurator.event$.subscribe(({ level, name }) => level === 'error' && log.push(name));
    await (await configurator.initialize()).dispose();
    expect(log).to.have.members(['postConfigure.failed', 'postInitialize.failed', 'dispose.failed', 'a']);
  });
});

describe('disposing', () => {
  class Provider extends BaseModuleProvider {
    disposals = 0;
    constructor() {
      super({ version: '1.2.3', config: {} });
    }
    dispose() {
      this.disposals++;
      super.dispose();
    }
  }

  it('happens once, dependants first, however often it is asked for', async () => {
    const log = [];
    const modules = await start(
      logging('top', log, 'middle'),
      logging('base', log),
      logging('middle', log, 'base'),
    );
    await Promise.all([modules.dispose(), modules.dispose()]);
    await modules.dispose();
    expect(log).to.eql(['top', 'middle', 'base']);
  });

  it('waits for an asynchronous hook before it disposes what that module needed', async () => {
    const log = [];
    const top = {
      ...logging('top', log, 'base'),
      dispose: () => Promise.resolve().then(() => log.push('hook')),
    };
    await (await start(top, logging('base', log))).dispose();
    expect(log).to.eql(['hook', 'base']);
  });

  it('disposes a provider once, whether or not its hook does so', async () => {
    const modules = await start(
      { name: 'a', initialize: () => new Provider(), dispose: ({ instance }) => instance.dispose() },
      { name: 'b', initialize: () => new Provider(), dispose() {} },
      { name: 'c', initialize: () => new Provider() },
    );
    await modules.dispose();
    expect(Object.values(modules).map(({ disposals }) => disposals)).to.eql([1, 1, 1]);
    expect(modules.a.version.satisfies('^1.2')).to.be.true;
  });

  it('leaves alone a provider that a child borrowed from its parent', async () => {
    const configurator = new ModulesConfigurator([
      { name: 'a', initialize: ({ ref }) => ref?.a ?? new Provider() },
    ]);
    const parent = await configurator.initialize();
    await (await configurator.initialize(parent)).dispose();
    expect(parent.a.disposals).to.equal(0);
  });
});
