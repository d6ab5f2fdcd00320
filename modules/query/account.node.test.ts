import { describe, it } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { Subject } from 'rxjs';
import { signIn } from './account.fixture.ts';
import { Backend, failureOf, flush, Recording } from './backend.fixture.ts';
import { Query, QueryCache, QueryClient } from './index.ts';
import { setUp } from './query.fixture.ts';

const ABORTED = { type: 'abort', message: 'The query was aborted: the account has changed.' };

describe('a change of account', () => {
  // This is first, since no account has yet been on the page.
  it('is not what a first sign-in is', async () => {
    const session = signIn(false);
    const { backend, query, seed } = setUp();
    seed('a', 'A');
    const waiting = query.queryAsync('b');
    session.change();
    await backend.reply(0, 'B');
    expect([query.cache.getItem('a')?.value, (await waiting).value]).to.eql(['A', 'B']);
  });

  it('empties a cache each time, of its initial entries too, and tells its observers', () => {
    const session = signIn();
    const cache = new QueryCache({ initial: { a: { value: 'A', args: 'a', transaction: 't', created: 1 } } });
    const states = new Recording(cache.state$);
    session.change();
    cache.reset();
    expect(states.last).to.eql({});
    cache.setItem('b', { value: 'B', args: 'b' });
    session.change();
    expect(states.last).to.eql({});
  });

  for (const [name, read] of Object.entries({
    state: (query) => Object.keys(query.cache.state).length,
    has: (query) => query.cache.has('a'),
    getItem: (query) => query.cache.getItem('a'),
    query: (query) => new Recording(query.query('a')).last,
    mutateWhere(query) {
      let seen;
      query.mutateWhere((_args, value) => void (seen = value), { value: '' });
      return seen;
    },
  })) {
    it(`has emptied the cache for "${name}" in a listener that hears of it first`, () => {
      const session = signIn();
      const { query, seed } = setUp();
      seed('a', 'A');
      expect(read(query)).to.be.ok;
      let found: unknown = 'not read';
      session.change(() => (found = read(query)));
      expect(found).not.to.be.ok;
    });
  }

  it("fails a call under way, and neither stores its reply nor gives it to the next account's", async () => {
    const session = signIn();
    const { backend, query } = setUp();
    const last = failureOf(query.queryAsync('a'));
    let next!: ReturnType<typeof query.queryAsync>;
    session.change(() => void (next = query.queryAsync('a')));
    expect(backend.requests.map(({ signal }) => signal.aborted)).to.eql([true, false]);
    await backend.reply(0, 'last');
    expect(query.cache.has('a')).to.be.false;
    expect(await last).to.include(ABORTED);
    await backend.reply(1, 'next');
    expect((await next).value).to.equal('next');
  });

  for (const queueOperator of ['concat', () => () => new Subject()] as const) {
    it(`fails the calls in a ${typeof queueOperator === 'string' ? 'concat' : 'custom'} queue unsent`, async () => {
      const session = signIn();
      const { backend, query } = setUp({ queueOperator });
      const failures = ['a', 'b', 'c'].map((id) => failureOf(query.queryAsync(id)));
      const sent = backend.asked;
      session.change();
      for (const failure of await Promise.all(failures)) expect(failure).to.include(ABORTED);
      await flush();
      expect(backend.asked).to.eql(sent);
    });
  }

  it('ends the retries of a query and of a bare client', async () => {
    const session = signIn();
    const backend = new Backend();
    const online = new Subject<void>();
    const options = { retry: { count: 3, delay: () => online } };
    const calls = [
      new Query({ client: { fn: backend.fn, options } }).queryAsync('a'),
      new QueryClient(backend.fn, options).nextAsync('b'),
    ].map(failureOf);
    await Promise.all([backend.fail(0, 'offline'), backend.fail(1, 'offline')]);
    session.change();
    online.next();
    await flush();
    expect(backend.asked).to.eql(['a', 'b']);
    for (const failure of await Promise.all(calls)) expect(failure).to.include(ABORTED);
  });

  it('has no query take over a shared request', async () => {
    const session = signIn();
    const cache = new QueryCache<string, string>();
    const [first, second] = [setUp({ cache }), setUp({ cache })];
    const calls = [first, second].map(({ query }) => failureOf(query.queryAsync('a')));
    session.change();
    for (const failure of await Promise.all(calls)) expect(failure).to.include(ABORTED);
    expect(second.backend.asked).to.eql([]);
  });

  it("completes a persistent query before it can see the next account's data", () => {
    const session = signIn();
    const { query, seed } = setUp();
    seed('a', 'last');
    const results = new Recording(query.persistentQuery('a'));
    session.change(() => seed('a', 'next'));
    expect([results.pluck('value'), results.completed]).to.eql([['last'], true]);
    expect(query.cache.getItem('a')?.value).to.equal('next');
  });

  it('drops optimistic writes, whose rollback then brings nothing back', async () => {
    const session = signIn();
    const { backend, query, seed } = setUp();
    seed('a', 'last');
    const until = backend.fn('save', new AbortController().signal);
    const undo = query.mutate('a', (value) => ({ value: `${value}+edit` }), { until });
    session.change();
    seed('a', 'next');
    await backend.fail(0, 'refused');
    undo();
    expect(query.cache.getItem('a')?.value).to.equal('next');
  });

  it('keeps no query alive, and still reaches one that only a call holds', async () => {
    setFlagsFromString('--expose-gc');
    const session = signIn();
    const abandon = () => {
      const { query, seed } = setUp({ queueOperator: 'merge' });
      seed('a', 'A');
      query.persistentQuery('a').subscribe();
      void query.queryAsync('never answered');
      return [query, query.cache, query.client].map((part) => new WeakRef(part));
    };
    const parts = abandon();
    const backend = new Backend();
    const held = failureOf(new Query({ client: { fn: backend.fn } }).queryAsync('a'));
    await flush();
    runInNewContext('gc')();
    expect(parts.map((part) => part.deref())).to.eql([undefined, undefined, undefined]);
    session.change();
    expect(await held).to.include(ABORTED);
    expect(backend.request(0).signal.aborted).to.be.true;
  });
});
