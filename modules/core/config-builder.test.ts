import { expect } from 'chai';
import { firstValueFrom, NEVER, of, startWith } from 'rxjs';
import { BaseConfigBuilder, ModuleConfigBuilder, ModuleConsoleLogger } from './index.ts';

const init = {
  config: {},
  hasModule: (name) => name === 'http',
  requireInstance: async (name) => `the ${name}`,
};

class Builder extends BaseConfigBuilder {
  constructor(values = {}) {
    super();
    for (const [path, value] of Object.entries(values)) this._set(path, value);
  }
}

describe('a config builder', () => {
  it('takes strings and lists as values, however they are given', async () => {
    const builder = new Builder({
      plain: 'hi',
      callback: () => 'hi',
      promise: async () => 'hi',
      stream: () => NEVER.pipe(startWith('hi')),
      list: () => ['h', 'i'],
    });
    expect(await builder.createConfigAsync(init)).to.eql({
      plain: 'hi',
      callback: 'hi',
      promise: 'hi',
      stream: 'hi',
      list: ['h', 'i'],
    });
  });

  it('names the path whose callback rejects, and keeps the cause', async () => {
    const cause = new Error('offline');
    const error = await new Builder({ 'retry.count': () => Promise.reject(cause) })
      .createConfigAsync(init)
      .catch((e) => e);
    expect(error.message).to.contain('"retry.count"');
    expect(error.cause).to.equal(cause);
  });

  it('merges paths into the initial config without changing it', async () => {
    const initial = { retry: { count: 1, delay: 5 }, kept: true };
    const builder = new Builder({ 'retry.count': 0, kept: () => undefined });
    expect(await firstValueFrom(builder.createConfig(init, initial))).to.eql({
      retry: { count: 0, delay: 5 },
      kept: true,
    });
    expect(initial.retry.count).to.equal(1);
  });

  it('keeps a path from reaching a prototype', async () => {
    await new Builder({ '__proto__.polluted': true }).createConfigAsync(init);
    expect({}).not.to.have.property('polluted');
  });

  it('gives callbacks the other modules, and lets a subclass finish the config', async () => {
    class Finishing extends Builder {
      _processConfig(config) {
        return of({ ...config, has: [this._has('http'), this._has('other')], got: typeof this._get('http') });
      }
    }
    const builder = new Finishing({ http: ({ requireInstance }) => requireInstance('http') });
    expect(await builder.createConfigAsync(init)).to.eql({
      http: 'the http',
      has: [true, false],
      got: 'function',
    });
  });

  it('has an older form that wraps a config', async () => {
    const builder = new (class extends ModuleConfigBuilder {})(init);
    expect([await builder.requireInstance('a'), builder.hasModule('http'), builder._config]).to.eql([
      'the a',
      true,
      {},
    ]);
  });
});

it('the console logger formats names, and writes what its level lets through', () => {
  const logger = new ModuleConsoleLogger('Portal');
  const written = [];
  const { info } = console;
  console.info = (...args) => written.push(args.slice(2));
  logger.info('hidden');
  logger.level = 3;
  logger.info(logger.formatModuleName({ name: 'serviceDiscovery' }));
  console.info = info;
  expect(written).to.eql([['Portal', '[SERVICE DISCOVERY]']]);
});
