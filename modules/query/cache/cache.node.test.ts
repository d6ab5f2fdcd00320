import { describe, it } from 'node:test';
import { expect } from 'chai';
import { Recording } from '../backend.fixture.ts';
import { Query } from '../index.ts';
import { QueryCache, type QueryCacheCtorArgs } from './index.ts';

function setUp(keys: string[], options?: QueryCacheCtorArgs<string, string>) {
  const cache = new QueryCache(options);
  const add = (key: string) => cache.setItem(key, { value: key.toUpperCase(), args: key, transaction: key });
  keys.forEach(add);
  const watch = (key: string) => {
    const query = new Query({ client: { fn: async (id: string) => id }, key: String, cache, expire: 60_000 });
    return query.persistentQuery(key).subscribe();
  };
  return { cache, add, watch, keys: () => Object.keys(cache.state), value: () => cache.getItem('a')?.value };
}

describe('QueryCache', () => {
  it('stores, replaces and removes entries', (t) => {
    t.mock.timers.enable({ apis: ['Date'], now: 1 });
    const { cache, add } = setUp(['a']);
    t.mock.timers.tick(1);
    add('a');
    expect(cache.getItem('a')).to.eql({
      value: 'A',
      args: 'a',
      transaction: 'a',
      created: 1,
      updated: 2,
      updates: 1,
    });
    cache.removeItem('a');
    expect(cache.has('a')).to.be.false;
  });

  it('treats the names on Object.prototype as ordinary keys', () => {
    const { cache, keys } = setUp(['__proto__']);
    expect(cache.has('constructor')).to.be.false;
    expect(keys()).to.eql(['__proto__']);
  });

  it('starts from its initial entries, and returns to them on reset', () => {
    const initial = { a: { value: 'first', args: 'a', transaction: 't', created: 1, updated: 1 } };
    const { cache } = setUp(['b'], { initial: structuredClone(initial) });
    cache.invalidate();
    cache.reset();
    expect(cache.state).to.eql(initial);
  });

  it('streams snapshots that later changes leave alone, until it completes', () => {
    const { cache } = setUp(['a']);
    const states = new Recording(cache.state$);
    expect(cache.state).to.equal(states.last);
    cache.mutate('a', { value: 'B' });
    cache.removeItem('a');
    cache.complete();
    expect(states.values.map((state) => state.a?.value)).to.eql(['A', 'B', undefined]);
    expect(states.completed).to.be.true;
  });

  it('trims by size, order and validity', () => {
    const { cache, keys } = setUp(['a', 'b', 'c', 'd', 'e']);
    const events = new Recording(cache.event$);
    cache.trim({ size: 4 });
    expect(keys()).to.eql(['b', 'c', 'd', 'e']);
    cache.trim({
      size: 2,
      validate: ({ value }) => value !== 'B',
      sort: (x, y) => x.value.localeCompare(y.value),
    });
    expect(keys()).to.eql(['c', 'd']);
    expect(events.last?.data).to.deep.include({ removedKeys: ['b', 'e'] });
  });

  it('trims itself after each write, sparing what is observed', () => {
    const { add, watch, keys } = setUp(['a'], { trimming: { size: 2 } });
    watch('a');
    ['b', 'c', 'd'].forEach(add);
    expect(keys()).to.eql(['a', 'c', 'd']);
  });

  it('goes over its limit for observed entries, and back when they are let go', () => {
    const { add, watch, keys } = setUp([], { maxEntries: 2 });
    const subscriptions = ['a', 'b', 'c'].map((key) => {
      add(key);
      return watch(key);
    });
    expect(keys()).to.eql(['a', 'b', 'c']);
    for (const subscription of subscriptions) subscription.unsubscribe();
    expect(keys()).to.eql(['b', 'c']);
  });

  it('refuses a change without a value, and keeps the entry', () => {
    const { cache, value } = setUp(['a']);
    for (const changes of [async () => ({ value: 'B' }), () => undefined, { name: 'B' }, 'B']) {
      expect(() => cache.mutate('a', changes as never)).to.throw('{ value, updated? }');
    }
    expect(value()).to.equal('A');
  });
});

describe('undoing a mutation', () => {
  it('restores the entry as it was, once', () => {
    const { cache, value } = setUp(['a']);
    const before = cache.getItem('a');
    const undo = cache.mutate('a', { value: 'B' });
    expect(cache.getItem('a')).to.include({ value: 'B', updated: undefined });
    undo();
    expect(cache.getItem('a')).to.eql(before);
    cache.mutate('a', { value: 'C' });
    undo();
    expect(value()).to.equal('C');
  });

  it('never brings back an earlier write that was undone out of order', () => {
    const { cache, value } = setUp(['a']);
    const [undoB, undoC] = [cache.mutate('a', { value: 'B' }), cache.mutate('a', { value: 'C' })];
    undoB();
    expect(value()).to.equal('C');
    undoC();
    expect(value()).to.equal('A');
  });

  it('does not take back an invalidation or a removal that came after', () => {
    const { cache } = setUp(['a', 'b']);
    const undos = ['a', 'b'].map((key) => cache.mutate(key, { value: 'X', updated: Date.now() }));
    cache.invalidate('a');
    cache.removeItem('b');
    for (const undo of undos) undo();
    expect(cache.getItem('a')).to.include({ value: 'A', updated: undefined });
    expect(cache.has('b')).to.be.false;
  });
});
