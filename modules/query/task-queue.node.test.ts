import { describe, it } from 'node:test';
import { expect } from 'chai';
import { debounce, exhaustMap, map, mergeMap, pipe, Subject } from 'rxjs';
import { failureOf, flush, Recording } from './backend.fixture.ts';
import { operators, QueryClientError, type QueryCtorOptions } from './index.ts';
import { setUp as setUpQuery } from './query.fixture.ts';

function setUp(queueOperator?: QueryCtorOptions['queueOperator']) {
  const { backend, query } = setUpQuery({ queueOperator });
  return { backend, query, ask: (id: string) => new Recording(query.query(id)) };
}

describe('the queue of a Query', () => {
  it('switches by default: the earlier caller gets an abort error that names the remedy', async () => {
    const { backend, ask } = setUp();
    const [a, b] = [ask('a'), ask('b')];
    expect(a.error).to.be.instanceOf(QueryClientError).and.include({ type: 'abort' });
    expect(String(a.error)).to.contain('"merge"');
    expect(backend.request(0).signal.aborted).to.be.true;
    await backend.reply(1, 'B');
    expect(b.pluck('value')).to.eql(['B']);
  });

  it('merges: replies arrive in any order', async () => {
    const { backend, ask } = setUp('merge');
    const [a, b] = [ask('a'), ask('b')];
    await backend.reply(1, 'B');
    expect([a.completed, b.completed]).to.eql([false, true]);
    await backend.reply(0, 'A');
    expect(a.pluck('value')).to.eql(['A']);
  });

  it('concatenates: each waits for the one before, even if that fails', async () => {
    const { backend, ask } = setUp(operators.concatQueue);
    const [, , c] = [ask('a'), ask('b'), ask('c'), ask('c')];
    expect(backend.asked).to.eql(['a']);
    await backend.fail(0, new Error('offline'));
    expect(backend.asked).to.eql(['a', 'b']);
    await backend.reply(1, 'B');
    await backend.reply(2, 'C');
    expect(c.pluck('value')).to.eql(['C']);
    expect(backend.asked).to.eql(['a', 'b', 'c']);
  });

  it('skips 10,000 abandoned turns without a fetch', async () => {
    const { backend, ask } = setUp('concat');
    const abandoned = Array.from({ length: 10_000 }, (_, n) => ask(String(n)));
    ask('last');
    for (const each of abandoned) each.subscription.unsubscribe();
    await flush();
    expect(backend.asked).to.eql(['0', 'last']);
  });

  it('does not fetch what became fresh while it stood in line', async () => {
    const { backend, query, ask } = setUp('concat');
    const [, b] = [ask('a'), ask('b')];
    query.cache.setItem('b', { value: 'B', args: 'b' });
    await backend.reply(0, 'A');
    expect(b.pluck('value')).to.eql(['B']);
    expect(b.completed).to.be.true;
    expect(backend.asked).to.eql(['a']);
  });

  it('takes a custom operator, such as a limit on concurrency', async () => {
    const { backend, ask } = setUp((run) => mergeMap(run, 2));
    const [a] = ['a', 'b', 'c'].map(ask);
    expect(backend.asked).to.eql(['a', 'b']);
    await backend.reply(1, 'B');
    await backend.reply(2, 'C');
    await backend.reply(0, 'A');
    expect(a?.pluck('value')).to.eql(['A']);
  });

  it('aborts the calls that a debounce dropped, but not one that was made again', async () => {
    const pause = new Subject<void>();
    const { backend, ask } = setUp((run) =>
      pipe(
        debounce(() => pause),
        mergeMap(run),
      ),
    );
    const [a, ab] = [ask('a'), ask('ab'), ask('abc')];
    pause.next();
    ask('ab');
    await backend.reply(0, 'ABC');
    expect(a.error).to.include({ type: 'abort' });
    pause.next();
    await backend.reply(1, 'AB');
    expect(ab.pluck('value')).to.eql(['AB']);
  });

  it('runs a key that an operator once ignored when it is asked for again', async () => {
    const { backend, ask } = setUp((run) => exhaustMap(run));
    const [, b] = [ask('a'), ask('b')];
    await backend.reply(0, 'A');
    ask('b');
    await backend.reply(1, 'B');
    expect(b.pluck('value')).to.eql(['B']);
  });

  it('fails the waiting calls when a custom operator throws, and works on', async () => {
    const cause = new Error('refused');
    const refuse = (key: string) => {
      if (key === 'bad') throw cause;
      return key;
    };
    const { backend, query } = setUp((run) => pipe(map(refuse), mergeMap(run)));
    expect(await failureOf(query.queryAsync('bad'))).to.include({ type: 'abort', cause });
    const good = query.queryAsync('good');
    await backend.reply(0, 'G');
    expect((await good).value).to.equal('G');
  });
});
