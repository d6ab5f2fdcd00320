import { describe, it } from 'node:test';
import { expect } from 'chai';
import { NEVER, pipe, switchMap, filter } from 'rxjs';
import { Backend, failureOf, flush, Recording } from '../../../modules/query/backend.fixture.ts';
import { Query, QueryCache } from '../../../modules/query/index.ts';
import { setUp } from '../../../modules/query/query.fixture.ts';
import { followQuery } from './follow-query.ts';

function watch(query, args, options?) {
  const states = [];
  const follower = followQuery(query, args, options)((state) => states.push(state));
  const shown = () => {
    const { status, value, isFetching } = states.at(-1);
    return `${status} ${value}${isFetching ? ' fetching' : ''}`;
  };
  return { follower, states, shown };
}

describe('following a Query', () => {
  it("goes on after a failed refresh: it shows an undo, and another caller's fetch ends the error", async () => {
    const { backend, query } = setUp();
    const { follower, shown } = watch(query, 'a');
    await backend.reply(0, 'saved');
    const undo = query.mutate('a', { value: 'draft' });
    follower.refresh();
    await backend.fail(1, new Error('down'));
    expect(shown()).to.equal('error draft');
    undo();
    expect([shown(), backend.asked.length]).to.eql(['error saved', 2]);
    void query.queryAsync('a');
    expect(shown()).to.equal('error saved fetching');
    await backend.reply(2, 'newer');
    expect(shown()).to.equal('ready newer');
  });

  it('recovers from a failed first fetch through another query of the same cache', async () => {
    const cache = new QueryCache<string, string>();
    const [mine, other] = [setUp({ cache }), setUp({ cache })];
    const { shown } = watch(mine.query, 'a');
    await mine.backend.fail(0, new Error('down'));
    void other.query.queryAsync('a');
    await other.backend.reply(0, 'A');
    expect(shown()).to.equal('ready A');
  });

  it('starts its first fetch again when its own key, or every key, is invalidated', async () => {
    const { backend, query } = setUp();
    const { shown } = watch(query, 'a');
    query.invalidate('a');
    query.invalidate();
    query.invalidateWhere((id) => id === 'a');
    await backend.reply(3, 'A');
    expect(backend.requests.map(({ signal }) => signal.aborted)).to.eql([true, true, true, false]);
    expect(shown()).to.equal('ready A');
  });

  it('lets its fetch go on under a write', async () => {
    const { backend, query, seed } = setUp({ expire: 0 });
    seed('a', 'old');
    const { shown } = watch(query, 'a');
    query.mutate('a', (previous) => ({ value: `${previous}+A` }));
    expect(shown()).to.equal('ready old+A fetching');
    await backend.reply(0, 'new');
    expect(shown()).to.equal('ready new+A');
  });

  it('loads from nothing when its entry is removed, or the cache is reset', async () => {
    const { backend, query, seed } = setUp();
    seed('a', 'first');
    const { shown } = watch(query, 'a');
    for (const [index, remove] of [() => query.cache.removeItem('a'), () => query.cache.reset()].entries()) {
      remove();
      expect(shown()).to.equal('loading undefined fetching');
      await backend.reply(index, 'A');
      expect(shown()).to.equal('ready A');
    }
  });

  it('leaves fresh data alone when it revalidates, and reports nothing about other keys', async () => {
    const { backend, query, seed } = setUp();
    seed('a', 'A');
    const { follower, states } = watch(query, 'a');
    follower.revalidate();
    const count = states.length;
    void query.queryAsync('b');
    await backend.reply(0, 'B');
    await query.queryAsync('a');
    expect([backend.asked, states.length]).to.eql([['b'], count]);
  });

  it('takes a stale entry as it is with suppressInvalid, until it is invalidated', () => {
    const { backend, query, seed } = setUp({ expire: 0 });
    seed('a', 'A');
    const { shown } = watch(query, 'a', { cache: { suppressInvalid: true } });
    expect(shown()).to.equal('ready A');
    query.invalidate('a');
    expect([shown(), backend.asked]).to.eql(['ready A fetching', ['a']]);
  });

  it('refreshes only its own key of a shared cache, also without arguments', () => {
    const { query, seed } = setUp();
    seed('a', 'A');
    const backend = new Backend();
    const { follower } = watch(new Query({ client: { fn: backend.fn }, cache: query.cache }), undefined);
    follower.refresh();
    expect(backend.asked).to.have.length(2);
    expect(query.cache.getItem('a')?.updated).to.be.a('number');
  });

  it("is no longer fetching when the queue drops another caller's key", async () => {
    const queueOperator = (run) =>
      pipe(
        filter((key) => key !== 'a'),
        switchMap(run),
      );
    const { backend, query, seed } = setUp({ queueOperator });
    seed('a', 'A');
    const { shown } = watch(query, 'a');
    void failureOf(query.queryAsync('a', { cache: { validate: () => false } }));
    expect(shown()).to.equal('ready A fetching');
    new Recording(query.query('b'));
    await backend.reply(0, 'B');
    expect(shown()).to.equal('ready A');
  });

  it('aborts its request and hears no more once it has stopped', () => {
    const { backend, query } = setUp();
    watch(query, 'a').follower.stop();
    query.invalidate();
    expect(backend.requests.map(({ signal }) => signal.aborted)).to.eql([true]);
  });

  for (const [name, keyOf] of Object.entries({ 'one key': () => 'a', 'a key each': String })) {
    it(`does ten times the work for ten times the followers of ${name}`, async (t) => {
      async function workOf(count: number) {
        const { backend, query } = setUp({ queueOperator: 'merge' });
        const keys = t.mock.method(query, 'generateCacheKey');
        const views = Array.from({ length: count }, (_, index) => watch(query, keyOf(index)));
        const answer = async (value: string) => {
          for (const { resolve } of backend.requests) resolve(value);
          await flush();
          expect(views.filter(({ shown }) => shown() === `ready ${value}`)).to.have.length(count);
        };
        await answer('first');
        query.mutateWhere(() => true, { value: 'draft' });
        query.invalidate();
        await answer('second');
        for (const { follower } of views) follower.stop();
        return keys.mock.callCount() + views.flatMap(({ states }) => states).length;
      }
      expect(await workOf(200)).to.be.at.most(10.5 * (await workOf(20)));
    });
  }

  it('takes a stand-in that has only the four required methods', () => {
    let [asked, onInvalidate] = [0, undefined];
    const { follower, shown } = watch(
      {
        persistentQuery: () => ++asked && NEVER,
        generateCacheKey: String,
        invalidate() {},
        onInvalidate: (listener) => (onInvalidate = listener),
      },
      'a',
    );
    for (const args of ['a', 'b']) onInvalidate({ detail: { item: { args } } });
    follower.refresh();
    expect([shown(), asked]).to.eql(['loading undefined fetching', 3]);
  });
});
