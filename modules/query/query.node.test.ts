import { describe, it } from 'node:test';
import { expect } from 'chai';
import { firstValueFrom, tap } from 'rxjs';
import { failureOf, flush, Recording, timerCount } from './backend.fixture.ts';
import { operators, Query, QueryCache, QueryClient } from './index.ts';
import { setUp } from './query.fixture.ts';

describe('Query', () => {
  it('fetches once, then answers from the cache until the entry expires', async (t) => {
    t.mock.timers.enable({ apis: ['Date'], now: 1000 });
    t.mock.method(performance, 'now', () => Date.now());
    const { backend, query } = setUp();
    const pending = query.queryAsync('a');
    t.mock.timers.tick(5);
    await backend.reply(0, 'A');
    const { transaction } = await pending;
    const common = { value: 'A', key: 'a', transaction };
    expect(await pending).to.eql({ ...common, status: 'complete', created: 1000, complete: 1005 });

    t.mock.timers.tick(59_999);
    const cached = { ...common, status: 'cache', args: 'a', updated: 1005, hasValidCache: true };
    expect(await query.queryAsync('a')).to.include(cached);
    t.mock.timers.tick(1);
    void query.queryAsync('a');
    expect(backend.asked).to.eql(['a', 'a']);
  });

  it('is cold, and by default emits the stale entry before the fresh one', async () => {
    const { backend, query, seed } = setUp({ expire: undefined });
    seed('a', 'old');
    const results = query.query('a');
    expect(backend.asked).to.eql([]);
    const heard = new Recording(results);
    expect(heard.last).to.include({ value: 'old', hasValidCache: false });
    await backend.reply(0, 'new');
    expect(heard.pluck('status')).to.eql(['cache', 'complete']);
    expect(heard.completed).to.be.true;
  });

  it('serves a stale entry without a fetch to a caller who wants no more', async () => {
    const { backend, query, seed } = setUp({ expire: 0 });
    seed('a', 'old');
    expect((await query.queryAsync('a', { cache: { suppressInvalid: true } })).value).to.equal('old');
    expect((await query.queryAsync('a', { skipResolve: true })).value).to.equal('old');
    expect(await firstValueFrom(query.query('a').pipe(operators.queryValue))).to.equal('old');
    expect(backend.asked).to.eql([]);
    void query.queryAsync('b', { cache: { suppressInvalid: true } });
    expect(backend.asked).to.eql(['b']);
  });

  it("asks the call's validator, else the query's, but never overrules an invalidation", async () => {
    const { backend, query, seed } = setUp({ expire: 0, validate: (entry, args) => entry.value === args });
    seed('a', 'a');
    expect(await query.queryAsync('a')).to.include({ hasValidCache: true });
    const strict = { cache: { validate: () => false }, skipResolve: true };
    expect(await query.queryAsync('a', strict)).to.include({ hasValidCache: false });
    query.invalidate('a');
    void query.queryAsync('a');
    expect(backend.asked).to.eql(['a']);
  });

  it('invalidates only the named entry, even when its arguments are falsy', () => {
    const { query, seed } = setUp();
    seed('', 'empty');
    seed('b', 'B');
    query.invalidate('');
    expect(query.cache.getItem('')).to.include({ value: 'empty', updated: undefined });
    expect(query.cache.getItem('b')?.updated).to.be.a('number');
    query.invalidate();
    expect(query.cache.getItem('b')).to.include({ value: 'B', updated: undefined });
  });

  it('invalidates what passes a test, including a first fetch that is under way', async () => {
    const { backend, query, seed } = setUp({ queueOperator: 'merge' });
    for (const key of ['north/1', 'south/1', 'south/2']) seed(key, key === 'south/2' ? 'late' : 'due');
    for (const key of ['north/2', 'south/3']) void query.queryAsync(key);
    query.invalidateWhere((id, value) => id.startsWith('north') || value === 'late');
    await backend.reply(0, 'old');
    await backend.reply(1, 'due');
    const fresh = Object.values(query.cache.state).filter(({ updated }) => updated);
    expect(fresh.map(({ args }) => args)).to.eql(['south/1', 'south/3']);
  });

  it('is fetching for a key while a caller waits for it, in line or for a reply', async () => {
    const { backend, query } = setUp({ queueOperator: 'concat' });
    const [, , c] = ['a', 'b', 'c'].map((id) => new Recording(query.persistentQuery(id)));
    c.subscription.unsubscribe();
    const fetching = () => ['a', 'b', 'c'].filter((id) => query.isFetching(id));
    expect(fetching()).to.eql(['a', 'b']);
    await backend.reply(0, 'A');
    expect(fetching()).to.eql(['b']);
  });

  it('passes a failure on, caches nothing, and tries again on the next call', async () => {
    const { backend, query } = setUp();
    const cause = new Error('offline');
    const failure = failureOf(query.queryAsync('a'));
    await backend.fail(0, cause);
    expect(await failure).to.equal(cause);
    expect(query.cache.has('a')).to.be.false;
    const again = query.queryAsync('a', { retry: { count: 1 } });
    await backend.fail(1, cause);
    await backend.reply(2, 'A');
    expect((await again).value).to.equal('A');
  });

  it('keys by sorted JSON unless told otherwise', () => {
    const query = new Query({ client: { fn: async () => 0 } });
    expect(query.generateCacheKey({ b: [{ d: 1, c: 2 }], a: 1 })).to.equal('{"a":1,"b":[{"c":2,"d":1}]}');
    expect(query.generateCacheKey({ a: { d: 1, c: 2 }, b: 1 })).to.equal('{"a":{"c":2,"d":1},"b":1}');
    const distinct = [
      undefined,
      'default',
      null,
      1,
      '1',
      new Set([1]),
      new Set([2]),
      new Date(0),
      new Date(1),
    ];
    expect(new Set(distinct.map((args) => query.generateCacheKey(args))).size).to.equal(distinct.length);
  });

  it('names what is wrong with its options and keys', async () => {
    expect(() => setUp({ client: {} as never })).to.throw('needs a function');
    expect(() => setUp({ expire: Number.NaN })).to.throw('"expire" must be a number');
    expect(() => setUp({ queueOperator: 'exhaust' as never })).to.throw('switch, merge, concat');
    expect(() => setUp({ cache: { maxEntries: -1 } })).to.throw('"maxEntries"');
    const keyless = setUp({ key: () => undefined as never }).query;
    expect(String(await failureOf(keyless.queryAsync('a')))).to.contain(
      'must return a string, not undefined',
    );
    const loop: unknown[] = [];
    loop.push(loop);
    expect(() => setUp({ key: undefined }).query.generateCacheKey(loop as never)).to.throw('fit JSON');
  });

  it('keeps 10,000 entries, dropping the least recently used but not an observed one', async () => {
    const query = new Query({
      client: { fn: async (n: number) => n },
      expire: 60_000,
      queueOperator: 'merge',
    });
    new Recording(query.persistentQuery(0));
    await Promise.all(Array.from({ length: 10_000 }, (_, n) => query.queryAsync(n)));
    await query.queryAsync(1);
    await query.queryAsync(10_000);
    expect(Object.keys(query.cache.state)).to.have.length(10_000);
    expect(['0', '1', '2', '3'].map((key) => query.cache.has(key))).to.eql([true, true, false, true]);
  });
});

describe('Query.mutate', () => {
  it('throws for a missing entry, does nothing, or creates it, as allowCreation says', () => {
    const { query } = setUp();
    expect(() => query.mutate('a', { value: 'A' })).to.throw(/"a".*allowCreation/);
    query.mutate('a', { value: 'A' }, { allowCreation: false })();
    expect(query.cache.has('a')).to.be.false;
    const undo = query.mutate('a', (previous) => ({ value: `${previous ?? ''}A` }), { allowCreation: true });
    expect(query.cache.getItem('a')).to.include({ value: 'A', args: 'a' });
    undo();
    expect(query.cache.has('a')).to.be.false;
  });

  it('tells onMutate and onInvalidate listeners until they are removed', () => {
    const { query, seed } = setUp();
    seed('a', 'A');
    const heard: unknown[] = [];
    const removers = [
      query.onMutate(({ detail }) => heard.push([detail.current?.value, detail.changes.value])),
      query.onInvalidate(({ detail }) => heard.push(detail.item?.value)),
    ];
    query.mutate('a', { value: 'B' });
    query.invalidate('a');
    query.invalidate();
    for (const remove of removers) remove();
    query.mutate('a', { value: 'C' });
    query.invalidate();
    expect(heard).to.eql([['A', 'B'], 'B', undefined]);
  });
});

describe('Query.persistentQuery', () => {
  it('emits each write to its own entry once, however close together they come', async () => {
    const { backend, query, seed } = setUp();
    const heard = new Recording(query.persistentQuery('a'));
    await backend.reply(0, 'A');
    query.mutate('a', { value: 'B' });
    query.mutate('a', { value: 'C' })();
    seed('other', 'X');
    query.invalidate('a');
    void query.queryAsync('a');
    await backend.reply(1, 'D');
    expect(heard.pluck('value')).to.eql(['A', 'B', 'C', 'B', 'D']);
    expect(heard.values[0]?.status).to.equal('complete');
    expect(heard.completed).to.be.false;
  });

  it('leaves every observer on the last write when one of them writes from its callback', async () => {
    const { backend, query } = setUp();
    const write = ({ value }: { value: string }) => value === 'A' && query.mutate('a', { value: 'B' });
    const first = new Recording(query.persistentQuery('a').pipe(tap(write)));
    const second = new Recording(query.persistentQuery('a'));
    await backend.reply(0, 'A');
    expect(first.last?.value).to.equal('B');
    expect(second.pluck('value')).to.eql(['B']);
  });

  it('completes with its signal or with the query', () => {
    const { query, seed } = setUp();
    seed('a', 'A');
    const controller = new AbortController();
    const first = new Recording(query.persistentQuery('a', { signal: controller.signal }));
    const second = new Recording(query.persistentQuery('a'));
    controller.abort();
    expect([first.completed, second.completed]).to.eql([true, false]);
    query.complete();
    expect(second.completed).to.be.true;
  });
});

describe('Query.complete', () => {
  it('settles running and queued calls, leaves no timer, and refuses new calls', async () => {
    const timers = timerCount();
    const { backend, query } = setUp({ queueOperator: 'concat' });
    const retry = { count: 1, delay: 60_000 };
    const failures = ['a', 'b', 'c'].map((id) => failureOf(query.queryAsync(id, { retry })));
    await backend.fail(0, new Error('offline'));
    expect(timerCount()).to.equal(timers + 1);
    query.complete();
    failures.push(failureOf(query.queryAsync('d')));
    for (const failure of await Promise.all(failures)) expect(failure).to.include({ type: 'abort' });
    await flush();
    expect(timerCount()).to.equal(timers);
    expect(backend.asked).to.eql(['a']);
  });

  it('leaves a shared client and cache working', async () => {
    const shared = { client: new QueryClient(async (id: string) => id), cache: new QueryCache() };
    const events = new Recording(shared.cache.event$);
    new Query(shared).complete();
    expect((await new Query(shared).queryAsync('a')).value).to.equal('a');
    expect(events.pluck('type')).to.include('query_cache_entry_inserted');
  });

  it("follows the query's signal", async () => {
    const controller = new AbortController();
    const { backend, query } = setUp({ signal: controller.signal });
    const failure = failureOf(query.queryAsync('a'));
    controller.abort();
    expect(await failure).to.include({ type: 'abort' });
    expect(backend.request(0).signal.aborted).to.be.true;
  });
});
