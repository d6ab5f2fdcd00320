import { expect } from 'chai';
import { ReactiveQueryModel } from '../../../modules/model/index.ts';
import { item, ofType, Tree } from '../../../modules/navigation/tree.fixture.ts';
import { signIn } from '../../../modules/query/account.fixture.ts';
import { Query } from '../../../modules/query/index.ts';
import { Host } from './host.fixture.ts';
import { QueryController } from './index.ts';

const tree = new Tree();

afterEach(async () => {
  document.body.replaceChildren();
  await tree.dispose();
});

const SOURCES = {
  'a Query'(fn, expire) {
    const source = new Query({ client: { fn }, expire });
    return { source, invalidate: (args) => source.invalidate(args) };
  },
  'a model'(fn) {
    class Model extends ReactiveQueryModel<string> {
      protected refresh = fn;
      protected get configs() {
        return { ...super.configs, maxRetryCall: 0 };
      }
    }
    const source = new Model();
    return { source, invalidate: (args) => source.storeHandler.invalidateByKey(args) };
  },
};

for (const [name, create] of Object.entries(SOURCES)) {
  describe(`QueryController with ${name}`, () => {
    async function setUp(initial?: unknown, { expire = 60_000, modules, ...options } = {}) {
      const calls: PromiseWithResolvers<string>[] = [];
      const asked = [];
      const { source, invalidate } = create((params) => {
        asked.push(params);
        return calls[calls.push(Promise.withResolvers()) - 1].promise;
      }, expire);
      const host = Object.assign(new Host(), { modules });
      let args = initial;
      const query = new QueryController(host, source, () => args, options);
      host.view = () => `${query.status} ${String(query.value)}${query.isPrevious ? ' previous' : ''}`;
      document.body.append(host);
      await host.text();
      const setArgs = (next: unknown) => {
        args = next;
        host.requestUpdate();
        return host.text();
      };
      const answer = (index: number, value: string | Error) => {
        if (value instanceof Error) calls[index].reject(value);
        else calls[index].resolve(value);
        return host.text();
      };
      return { host, query, calls, asked, invalidate, setArgs, answer };
    }

    it('is idle without arguments, and fetches once for equal ones', async () => {
      const { host, calls, setArgs, answer } = await setUp();
      await setArgs({ a: 1, b: 2 });
      await answer(0, 'one');
      await setArgs({ b: 2, a: 1 });
      await setArgs(undefined);
      expect(host.shown).to.eql(['idle undefined', 'loading undefined', 'ready one', 'idle undefined']);
      expect(calls).to.have.length(1);
    });

    it('drops the data of earlier arguments at once, and ignores their late reply', async () => {
      const { host, query, setArgs, answer } = await setUp(new Set([1]));
      await answer(0, 'one');
      const changed = setArgs(new Set([2]));
      expect(query.value).to.equal(undefined);
      await changed;
      await setArgs(new Set([3]));
      await answer(2, 'three');
      await answer(1, 'two');
      expect(host.shown).to.eql(['loading undefined', 'ready one', 'loading undefined', 'ready three']);
    });

    it('shows a failure, and recovers on refresh', async () => {
      const { host, query, answer } = await setUp(1);
      expect(await answer(0, new Error('down'))).to.equal('error undefined');
      expect(query.error).to.be.instanceOf(Error);
      query.refresh();
      expect(await host.text()).to.equal('loading undefined');
      expect([await answer(1, 'one'), query.error]).to.eql(['ready one', undefined]);
    });

    it('fetches again when invalidated, and keeps its data meanwhile and if that fails', async () => {
      const { host, query, calls, invalidate, answer } = await setUp(1);
      await answer(0, 'one');
      invalidate(2);
      invalidate(1);
      expect([await host.text(), calls.length]).to.eql(['ready one', 2]);
      expect(await answer(1, 'newer')).to.equal('ready newer');
      query.refresh();
      await host.text();
      expect([await answer(2, new Error('down')), calls.length]).to.eql(['error newer', 3]);
    });

    it('says when it is fetching, also with data to show', async () => {
      const { host, query, answer } = await setUp(1);
      host.view = () => `${query.status} ${query.isFetching}`;
      expect(query.isFetching).to.equal(true);
      expect(await answer(0, 'one')).to.equal('ready false');
      query.refresh();
      expect(await host.text()).to.equal('ready true');
      expect(await answer(1, new Error('down'))).to.equal('error false');
    });

    it('leaves its first fetch and its data alone when a key that is not cached is invalidated', async () => {
      const { host, calls, invalidate, answer } = await setUp(1, { expire: 0 });
      invalidate('other');
      await answer(0, 'one');
      invalidate('other');
      expect([await host.text(), calls.length]).to.eql(['ready one', 1]);
    });

    it('makes no request when its host is moved, in one step or two, during a fetch or after it', async () => {
      const { host, calls, invalidate, answer } = await setUp(1, { expire: 0 });
      const move = async () => {
        document.body.append(host);
        await host.text();
        host.remove();
        document.body.append(host);
        await host.text();
      };
      await move();
      await answer(0, 'one');
      await move();
      expect([host.shown, calls.length]).to.eql([['loading undefined', 'ready one'], 1]);

      host.remove();
      invalidate(1);
      document.body.append(host);
      expect(await answer(1, 'two')).to.equal('ready two');
    });

    for (const [option, target, type, other] of [
      ['refetchOnFocus', window, 'focus', 'online'],
      ['refetchOnFocus', document, 'visibilitychange', 'online'],
      ['refetchOnReconnect', window, 'online', 'focus'],
    ] as const) {
      it(`fetches again on ${type} with ${option}, once, and only while connected`, async () => {
        const plain = await setUp(1, { expire: 0 });
        await plain.answer(0, 'one');
        const { host, calls, answer } = await setUp(1, { expire: 0, [option]: true });
        await answer(0, 'one');
        window.dispatchEvent(new Event(other));
        expect(calls).to.have.length(1);
        target.dispatchEvent(new Event(type));
        target.dispatchEvent(new Event(type));
        expect([await host.text(), await answer(1, 'two')]).to.eql(['ready one', 'ready two']);
        host.remove();
        await host.text();
        target.dispatchEvent(new Event(type));
        expect([calls.length, plain.calls.length]).to.eql([2, 1]);
      });
    }

    it('fetches again with its arguments as they were, and refuses an iterator', async () => {
      const first = { page: 1 };
      const { query, asked, invalidate, setArgs, answer } = await setUp(first);
      await answer(0, 'one');
      await setArgs({ page: 1 });
      first.page = 2;
      invalidate({ page: 1 });
      expect(asked).to.eql([{ page: 1 }, { page: 1 }]);
      void setArgs({ ids: new Set([1]).keys() });
      expect(() => query.value).to.throw('Pass an array');
      await setArgs(undefined);
    });

    it('drops its data at a change of account, and loads again with the arguments that it has by then', async () => {
      const session = signIn();
      const { host, asked, setArgs, answer } = await setUp(1, { keepPrevious: true });
      await answer(0, 'last');
      session.change();
      expect(await host.text()).to.equal('loading undefined');
      await answer(1, 'next');
      session.change();
      expect([await setArgs(2), asked]).to.eql(['loading undefined', [1, 1, 2]]);
    });

    it('loads again at a sign-in only what has failed without one', async () => {
      const session = signIn();
      session.signOut();
      const { host, asked, answer } = await setUp(1);
      await answer(0, new Error('No token'));
      session.change();
      await host.text();
      expect(await answer(1, 'own')).to.equal('ready own');
      session.signOut();
      await host.text();
      await answer(2, 'public');
      session.change();
      expect([await host.text(), asked.length]).to.eql(['ready public', 3]);
    });

    it('has no data, present or previous, for a listener that hears of the next account first', async () => {
      const session = signIn();
      const { query, calls, setArgs, answer } = await setUp(1, { keepPrevious: true });
      const early = [];
      await answer(0, 'last');
      session.change(() => early.push(query.value));
      await setArgs(1);
      expect(await answer(1, 'next')).to.equal('ready next');
      expect(await setArgs(2)).to.equal('ready next previous');
      session.change(() => early.push(query.value));
      await answer(2, 'late');
      expect([early, await answer(3, 'third'), calls.length]).to.eql([
        [undefined, undefined],
        'ready third',
        4,
      ]);
    });

    it('keeps the previous data until the next has come or failed, or nothing is asked for', async () => {
      const { host, query, setArgs, answer } = await setUp(1, { keepPrevious: true });
      await answer(0, 'one');
      await setArgs(2);
      await setArgs(3);
      expect([query.isFetching, await answer(2, 'three')]).to.eql([true, 'ready three']);
      await setArgs(4);
      await answer(3, new Error('down'));
      await setArgs(1);
      await setArgs(undefined);
      await setArgs(5);
      expect(host.shown.join(', ')).to.equal(
        'loading undefined, ready one, ready one previous, ready three, ready three previous, error undefined, ' +
          'ready one, idle undefined, loading undefined',
      );
    });

    it('keeps nothing across a change of context, before or after the arguments change', async () => {
      const modules = await tree.start(undefined, { history: 'memory', context: ofType('project') });
      const pick = (id) => modules.context.setCurrentContextAsync(item(id));
      await pick('p1');
      const { host, setArgs, answer } = await setUp(1, { keepPrevious: true, modules });
      await answer(0, 'one');
      expect(await setArgs(2)).to.equal('ready one previous');
      await pick('p2');
      expect(await host.text()).to.equal('loading undefined');
      await setArgs(3);
      await answer(2, 'three');
      await pick('p1');
      expect(await setArgs(4)).to.equal('loading undefined');
      await answer(3, 'four');
      expect(await setArgs(5)).to.equal('ready four previous');
    });

    it('stops observing when its host leaves', async () => {
      const { host, calls, invalidate, answer } = await setUp(1);
      await answer(0, 'one');
      host.remove();
      invalidate(1);
      await host.text();
      expect(calls).to.have.length(1);
    });
  });
}

describe('QueryController', () => {
  it('takes a source that is made late and has no arguments, and shows an optimistic write and its undo', async () => {
    const host = new Host();
    const sources: Query<string, void>[] = [];
    const query = new QueryController(host, () => sources[0]);
    host.view = () => query.value;
    sources.push(new Query({ client: { fn: async () => 'saved' } }));
    document.body.append(host);
    await host.text();
    const undo = sources[0].mutate(undefined, { value: 'draft' });
    await host.text();
    undo();
    await host.text();
    expect(host.shown).to.eql(['undefined', 'saved', 'draft', 'saved']);
  });
});
