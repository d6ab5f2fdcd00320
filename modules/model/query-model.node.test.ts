import { describe, it, type TestContext } from 'node:test';
import { expect } from 'chai';
import { Backend, flush, Recording, timerCount } from '../query/backend.fixture.ts';
import { CacheInvalidationStrategy, type QueryModelConfigs, ReactiveQueryModel } from './index.ts';

class Model extends ReactiveQueryModel<string> {
  readonly backend = new Backend<string, unknown>();
  readonly #configs: QueryModelConfigs<string>;

  constructor(configs: QueryModelConfigs<string> = {}) {
    super();
    this.#configs = configs;
  }

  protected get configs() {
    return { ...super.configs, ...this.#configs };
  }

  protected refresh(params: unknown, signal: AbortSignal) {
    return this.backend.fn(params, signal);
  }

  watch(params?: unknown, staleTime?: number) {
    return new Recording(this.query(params, { staleTime }));
  }

  /** Observes until the entry has data. */
  async visit(params: string) {
    const { subscription, last } = this.watch(params);
    if (last?.isFetching) await this.backend.reply(this.backend.requests.length - 1, params.toUpperCase());
    subscription.unsubscribe();
  }
}

const FORCE = { cacheInvalidationStrategy: CacheInvalidationStrategy.FORCE };

function fakeClock(t: TestContext) {
  t.mock.timers.enable({ apis: ['setTimeout', 'Date'], now: 1000 });
  t.mock.method(performance, 'now', () => Date.now());
  return (ms: number) => t.mock.timers.tick(ms);
}

describe('ReactiveQueryModel', () => {
  it('emits a loading state at once, then the data, and stays open, even unbound', async (t) => {
    fakeClock(t);
    const model = new Model();
    const { query } = model;
    const states = new Recording(query(7));
    expect(states.last).to.include({ isLoading: true, isFetching: true, isFetched: false });
    await model.backend.reply(0, 'seven');
    const done = {
      isLoading: false,
      isFetching: false,
      isFetched: true,
      staled: false,
      lastFetchedTime: 1000,
    };
    expect(states.last).to.include({ data: 'seven', ...done });
    expect(states.values).to.have.length(2);
    expect(states.completed).to.be.false;
    expect(new Model().watch(7).last?.data).to.be.undefined;
  });

  it('makes five fetches for five keys asked twice, and wakes only the observers of a changed key', async () => {
    const model = new Model();
    const observers = [0, 1, 2, 3, 4, 0, 1, 2, 3, 4].map((id) => model.watch(id));
    expect(model.backend.asked).to.eql([0, 1, 2, 3, 4]);
    await model.backend.reply(2, 'two');
    expect(observers.map(({ values }) => values.length)).to.eql([1, 1, 2, 1, 1, 1, 1, 2, 1, 1]);
  });

  it('keys by JSON with sorted keys, or as a subclass says', async () => {
    const model = new Model();
    for (const params of [{ id: 1, b: 2 }, { b: 2, id: 1 }, 123, undefined]) model.watch(params);
    for (const index of [0, 1, 2]) await model.backend.reply(index, 'x');
    expect(new Recording(model.storeHandler.store$).last).to.have.keys('{"b":2,"id":1}', '123', 'default');

    class Caseless extends Model {
      protected getHashedKey(name: string) {
        return name.toLowerCase();
      }
    }
    const caseless = new Caseless();
    for (const name of ['Pump', 'PUMP']) caseless.watch(name);
    expect(caseless.backend.asked).to.eql(['Pump']);
  });

  it('retries once by default, then puts the error in the state and keeps the data', async () => {
    const model = new Model();
    await model.visit('a');
    const states = model.watch('a');
    model.storeHandler.invalidateByKey('a');
    expect(states.last).to.include({ data: 'A', isFetching: true, isLoading: false, staled: true });
    await model.backend.fail(1, 'first');
    await model.backend.fail(2, 'second');
    expect(states.last).to.include({ data: 'A', error: 'second', isFetching: false });
    expect(model.backend.asked).to.have.length(3);

    model.storeHandler.invalidate();
    await model.backend.reply(3, 'again');
    expect(states.last).to.include({ data: 'again', error: undefined, staled: false });
  });

  it('tries a failed key again for a new observer', async () => {
    const model = new Model({ maxRetryCall: 0 });
    const first = model.watch('a');
    await model.backend.fail(0, 'offline');
    expect(first.last).to.include({ error: 'offline', isLoading: false, isFetched: false });
    await model.visit('a');
    expect(first.last?.data).to.equal('A');
  });

  it('stays fresh without a staleTime, and refreshes for a new observer after one', async (t) => {
    const tick = fakeClock(t);
    const model = new Model();
    model.watch('a');
    await model.backend.reply(0, 'A');
    tick(3_600_000);
    expect(model.watch('a').last?.isFetching).to.be.false;
    expect(model.watch('a', 3_600_001).last?.isFetching).to.be.false;
    expect(model.watch('a', 3_600_000).values[0]).to.include({
      data: 'A',
      isFetching: true,
      staleTime: 3_600_000,
    });
  });

  it('fetches an invalidated entry that nobody observes only when it is next asked for', async () => {
    const model = new Model();
    await model.visit('a');
    model.storeHandler.invalidate();
    expect(model.backend.asked).to.have.length(1);
    expect(model.watch('a').last).to.include({ data: 'A', staled: true, isFetching: true });
  });

  it('drops the reply to a fetch that began before an invalidation', async () => {
    const model = new Model();
    const states = model.watch('a');
    model.storeHandler.invalidateByKey('a');
    expect(model.backend.request(0).signal.aborted).to.be.true;
    await model.backend.reply(1, 'new');
    await model.backend.reply(0, 'old');
    expect(states.pluck('data').filter(Boolean)).to.eql(['new']);
  });

  it('drops the late replies after a reset, and loads observed keys from nothing', async () => {
    const model = new Model();
    await model.visit('a');
    const states = model.watch('a');
    model.watch('b').subscription.unsubscribe();
    model.storeHandler.invalidateByKey('a');
    model.storeHandler.resetVault();
    await model.backend.reply(1, 'late b');
    await model.backend.reply(2, 'late a');
    expect(states.last).to.include({ isLoading: true }).and.not.have.property('data');
    await model.backend.reply(3, 'new');
    expect(new Recording(model.storeHandler.store$).last).to.have.keys('"a"');
    expect(states.last?.data).to.equal('new');
  });

  it('resets one key and leaves the rest', async () => {
    const model = new Model();
    for (const id of ['a', 'b']) await model.visit(id);
    model.storeHandler.resetStore('a');
    expect([model.watch('a').last?.data, model.watch('b').last?.data]).to.eql([undefined, 'B']);
  });

  it('starts from initStore, matched by key or by string parameter, until its staleTime', (t) => {
    const tick = fakeClock(t);
    const model = new Model({ initStore: { key: 'default', value: 'seed', staleTime: 100 } });
    expect(model.watch().last).to.include({ data: 'seed', isFetched: true, isFetching: false });
    tick(100);
    expect(model.watch().last).to.include({ data: 'seed', isFetching: true });
    for (const params of ['123', 123]) {
      const seeded = new Model({ initStore: { key: '123', value: 'seed' } });
      expect(seeded.watch(params).last).to.include({ data: 'seed', isFetching: false });
    }
  });

  it('empties the vault on a new value, without making observed keys fetch each other away', async () => {
    const model = new Model({ emptyVaultOnNewValue: true });
    await model.visit('a');
    const b = model.watch('b');
    await model.backend.reply(1, 'B');
    await model.visit('c');
    await flush();
    expect(new Recording(model.storeHandler.store$).last).to.have.keys('"b"', '"c"');
    expect(b.last).to.include({ data: 'B', staled: true });
    expect(model.backend.asked).to.eql(['a', 'b', 'c']);
  });

  it('keeps the new value when it empties the vault, although its observer has left', async () => {
    const model = new Model({ emptyVaultOnNewValue: true });
    model.watch('a').subscription.unsubscribe();
    await model.backend.reply(0, 'A');
    expect(model.watch('a').last).to.include({ data: 'A', isFetching: false });
  });

  it('aborts the fetch of an unobserved key that is reset, and keeps the staleTime of an observed one', async () => {
    const model = new Model();
    model.watch('a').subscription.unsubscribe();
    const b = model.watch('b', 100);
    model.storeHandler.resetVault();
    expect(model.backend.request(0).signal.aborted).to.be.true;
    expect(b.last).to.include({ staleTime: 100 });
  });

  it('empties nothing for a reply that it drops', async () => {
    const model = new Model({ emptyVaultOnNewValue: true });
    await model.visit('a');
    model.watch('b').subscription.unsubscribe();
    model.storeHandler.invalidateByKey('b');
    await model.backend.reply(1, 'dropped');
    expect(new Recording(model.storeHandler.store$).last).to.have.keys('"a"');
  });

  it('invalidates the entries whose parameters or data pass a test', async () => {
    const model = new Model();
    for (const id of ['a', 'b', 'c']) await model.visit(id);
    model.storeHandler.invalidateWhere((id, data) => id === 'a' || data === 'C');
    expect(['a', 'b', 'c'].map((id) => model.watch(id).last?.isFetching)).to.eql([true, false, true]);
  });

  it("lets one subscriber's maxAge take the place of the entry's staleTime", async (t) => {
    const tick = fakeClock(t);
    const model = new Model();
    model.watch('a', 100);
    await model.backend.reply(0, 'A');
    tick(100);
    expect(new Recording(model.query('a', { maxAge: Infinity })).last?.isFetching).to.be.false;
    model.watch('a');
    await model.backend.reply(1, 'A');
    expect(new Recording(model.query('a', { maxAge: 0 })).last).to.include({
      isFetching: true,
      staleTime: 100,
    });
    expect(() => model.query('a', { maxAge: -1 })).to.throw('"maxAge"');
  });

  it('compares every field but the data in isSameBaseData', () => {
    const { isSameBaseData } = new Model();
    const state = { data: 'A', isLoading: false, isFetching: false, isFetched: true, staled: false };
    expect(isSameBaseData(state, { ...state, data: 'B', error: undefined })).to.be.true;
    for (const change of [{ error: 'x' }, { staled: true }, { lastFetchedTime: 1 }, { staleTime: 1 }]) {
      expect(isSameBaseData(state, { ...state, ...change })).to.be.false;
    }
  });

  it('names a setting that makes no sense', () => {
    expect(() => new Model({ cacheTime: -1 }).query()).to.throw('"cacheTime"');
    expect(() => new Model({ maxRetryCall: '3' as never }).query()).to.throw('"maxRetryCall"');
    expect(() => new Model({ cacheInvalidationStrategy: 'soon' as never }).query()).to.throw(
      'FORCE or GRACEFUL',
    );
    expect(() => new Model().query('a', { staleTime: Number.NaN })).to.throw('"staleTime"');
  });
});

describe('how long a query model keeps an entry', () => {
  for (const name of ['cachTime', 'cacheTime']) {
    it(`GRACEFUL: for ${name} after its last observer has left`, async (t) => {
      const tick = fakeClock(t);
      const model = new Model({ [name]: 100 });
      const states = model.watch('a');
      await model.visit('a');
      tick(1000);
      states.subscription.unsubscribe();
      tick(99);
      await model.visit('a');
      expect(model.backend.asked).to.have.length(1);
      tick(100);
      expect(model.watch('a').last).to.include({ isLoading: true });
    });
  }

  it('FORCE: for the cache time, and then an observed one is fetched again', async (t) => {
    const tick = fakeClock(t);
    const model = new Model({ ...FORCE, cacheTime: 100 });
    const states = model.watch('a');
    await model.visit('a');
    await model.visit('b');
    tick(99);
    expect(states.last?.isFetching).to.be.false;
    tick(1);
    expect(states.last).to.include({ data: 'A', isFetching: true });
    await model.backend.reply(2, 'A2');
    tick(100);
    expect(model.backend.asked).to.eql(['a', 'b', 'a', 'a']);
    expect(model.watch('b').last?.isLoading).to.be.true;
  });

  it('GRACEFUL: for as long as an observer who came back stays', async (t) => {
    const tick = fakeClock(t);
    const model = new Model({ cacheTime: 100 });
    await model.visit('a');
    model.watch('a');
    tick(100);
    expect(model.watch('a').last).to.include({ data: 'A', isFetching: false });
  });

  it('FORCE: for the cache time after its refresh was given up', async (t) => {
    const tick = fakeClock(t);
    const model = new Model({ ...FORCE, cacheTime: 100 });
    await model.visit('a');
    model.watch('a', 0).subscription.unsubscribe();
    model.storeHandler.invalidateByKey('a');
    tick(100);
    expect(new Recording(model.storeHandler.store$).last).to.eql({});
  });

  it('shows an expiry on store$ when it falls due', async (t) => {
    const tick = fakeClock(t);
    const model = new Model({ cacheTime: 100 });
    const vault = new Recording(model.storeHandler.store$);
    await model.visit('a');
    expect(vault.last).to.have.keys('"a"');
    tick(100);
    expect(vault.last).to.eql({});
  });

  it('uses one timer for all keys, which never holds Node up and goes with the last observer', async (t) => {
    const before = timerCount();
    const [started, cleared] = [
      t.mock.method(globalThis, 'setTimeout'),
      t.mock.method(globalThis, 'clearTimeout'),
    ];
    const model = new Model({ ...FORCE, cacheTime: 2 ** 40 });
    const { subscription } = model.watch('a');
    for (const id of ['a', 'b', 'c']) await model.visit(id);
    expect(started.mock.calls.map((call) => call.arguments[1])).to.eql([2 ** 31 - 1]);
    expect(timerCount()).to.equal(before);
    subscription.unsubscribe();
    expect(cleared.mock.calls.map((call) => call.arguments[0])).to.include(started.mock.calls[0]?.result);
  });

  it('until maxEntries is passed, least recently used first, and not while observed', async () => {
    const model = new Model({ maxEntries: 3 });
    model.watch('observed');
    await model.backend.reply(0, 'O');
    for (const id of ['a', 'b', 'a', 'c']) await model.visit(id);
    expect(new Recording(model.storeHandler.store$).last).to.have.keys('"observed"', '"a"', '"c"');
  });
});
