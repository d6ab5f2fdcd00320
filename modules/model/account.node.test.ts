import { describe, it } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { signIn } from '../query/account.fixture.ts';
import { Backend, flush, Recording } from '../query/backend.fixture.ts';
import { fakeClocks } from '../query/clock.fixture.ts';
import { ReactiveCommandModel, ReactiveQueryModel } from './index.ts';

function setUp(configs = {}) {
  const backend = new Backend<string, unknown>();
  const model = new (class extends ReactiveQueryModel<string> {
    protected refresh = backend.fn;
    protected get configs() {
      return configs;
    }
  })();
  return { backend, model, watch: (params, options?) => new Recording(model.query(params, options)) };
}

class Draft extends ReactiveCommandModel<{ title?: string }> {
  async mutate() {}
}

describe('a query model, at a change of account', () => {
  it('drops all data at once, and loads again only what is still observed', async () => {
    const session = signIn();
    const { backend, model, watch } = setUp();
    const [stays, leaves, left] = ['a', 'b', 'c'].map((id) => watch(id));
    for (const index of [0, 1, 2]) await backend.reply(index, 'last');
    left.subscription.unsubscribe();
    const store = new Recording(model.storeHandler.store$);
    session.change();
    leaves.subscription.unsubscribe();
    expect([stays.last.data, stays.last.isLoading, store.last]).to.eql([undefined, true, {}]);
    await flush();
    await backend.reply(3, 'next');
    expect([stays.last.data, backend.asked]).to.eql(['next', ['a', 'b', 'c', 'a']]);
  });

  it('is empty for a listener that hears of it first, whose own fetch goes on', async () => {
    const session = signIn();
    const { backend, watch } = setUp({ initStore: { key: 'a', value: 'last' } });
    watch('a').subscription.unsubscribe();
    let early;
    session.change(() => (early = watch('a')));
    await backend.reply(0, 'next');
    expect(early.pluck('data')).to.eql([undefined, 'next']);
  });

  it('neither stores nor retries a fetch under way', async () => {
    const session = signIn();
    const { backend, model, watch } = setUp();
    for (const id of ['a', 'b']) watch(id).subscription.unsubscribe();
    session.change();
    await backend.reply(0, 'late');
    await backend.fail(1, 'offline');
    expect([new Recording(model.storeHandler.store$).last, backend.asked]).to.eql([{}, ['a', 'b']]);
  });

  it('forgets its initial entry, even if it was never used', () => {
    const session = signIn();
    const { watch } = setUp({ initStore: { key: 'a', value: 'last' } });
    session.change();
    expect(watch('a').last.data).to.equal(undefined);
  });
});

describe('a command model, at a change of account', () => {
  it('drops its draft, also for a listener that hears of it first', () => {
    const session = signIn();
    const [observed, read] = [new Draft(), new Draft()];
    for (const draft of [observed, read]) draft.updateModificationStore({ title: 'last' });
    const states = new Recording(observed.subscribeToParam());
    let early;
    session.change(() => (early = read.getParams()));
    expect([states.last.params, early]).to.eql([{}, {}]);
  });

  it('drops it even if the initial parameters throw', ({ mock }) => {
    const session = signIn();
    const draft = new Draft();
    draft.updateModificationStore({ title: 'last' });
    const report = mock.method(console, 'error', () => {});
    mock.method(draft, 'getInitialParams', () => JSON.parse('no account'));
    session.change();
    expect([draft.getParams(), report.mock.callCount()]).to.eql([{}, 1]);
  });
});

it('collects models that nobody holds, even observed ones', async () => {
  setFlagsFromString('--expose-gc');
  const abandon = () => {
    const [{ model, watch }, draft] = [setUp(), new Draft()];
    watch('a');
    draft.subscribeToParam().subscribe();
    return [new WeakRef(model), new WeakRef(draft)];
  };
  const models = abandon();
  await flush();
  runInNewContext('gc')();
  expect(models.map((model) => model.deref())).to.eql([undefined, undefined]);
});

describe('a query model', () => {
  it('takes its parameters at the call, for retries and later fetches', async () => {
    const { backend, model, watch } = setUp();
    const params = { filter: { project: 'p1' } };
    watch(params);
    params.filter.project = 'p2';
    await backend.fail(0, 'offline');
    model.storeHandler.invalidate();
    expect(backend.asked).to.eql(Array(3).fill({ filter: { project: 'p1' } }));
  });

  it('gives its function the items of an iterator', () => {
    const { backend, watch } = setUp();
    watch({ ids: new Set([1, 2]).keys() });
    expect(backend.asked).to.eql([{ ids: [1, 2] }]);
  });

  for (const [name, configs, options, setBack, fetches] of [
    ['staleTime', {}, { staleTime: 60_000 }, 3_600_000, 2],
    ['staleTime', {}, { staleTime: 60_000 }, 30_000, 2],
    ['cacheTime', { cacheTime: 60_000 }, {}, 3_600_000, 2],
    ['cacheTime', { cacheTime: 60_000 }, {}, 30_000, 2],
    ['an endless lifetime', { cacheTime: Infinity }, {}, 3_600_000, 1],
  ] as const) {
    it(`keeps to ${name} when the clock is set back by ${setBack} ms`, async (t) => {
      const clocks = fakeClocks(t);
      const { backend, watch } = setUp(configs);
      const { subscription } = watch('a', options);
      await backend.reply(0, 'A');
      subscription.unsubscribe();
      clocks.pass(61_000);
      clocks.setBack(setBack);
      watch('a', options);
      expect(backend.asked).to.have.length(fetches);
    });
  }
});
