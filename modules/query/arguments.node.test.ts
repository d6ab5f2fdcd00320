import { describe, it } from 'node:test';
import { expect } from 'chai';
import { Backend, failureOf } from './backend.fixture.ts';
import { Query, QueryClient } from './index.ts';

const retry = { count: 1 };
const argsFor = (project: string) => ({ filter: { projects: [project] } });

describe("a call's arguments", () => {
  for (const [name, prepare] of Object.entries({
    queryAsync: (query, args) => void query.queryAsync(args, { retry }),
    query: (query, args) => query.query(args, { retry }),
    persistentQuery: (query, args) => query.persistentQuery(args, { retry }),
    client: (query, args) => query.client.query(args, { retry }),
  })) {
    it(`are taken by "${name}" at the call, for each try`, async () => {
      const backend = new Backend<string, ReturnType<typeof argsFor>>();
      const query = new Query({ client: { fn: backend.fn } });
      const args = argsFor('p1');
      const stream = prepare(query, args);
      args.filter.projects[0] = 'p2';
      stream?.subscribe();
      expect(backend.request(0).args.filter.projects.shift()).to.equal('p1');
      await backend.fail(0, 'offline');
      expect(backend.request(1).args).to.eql(argsFor('p1'));
    });
  }

  it('stay as they were in the queue and in the cache', async () => {
    const query = new Query({ client: { fn: async ({ id }) => id }, queueOperator: 'concat' });
    const args = { id: 0 };
    const calls = [1, 2, 3].map((id) => query.queryAsync(Object.assign(args, { id })));
    query.mutate(Object.assign(args, { id: 4 }), { value: 4 }, { allowCreation: true });
    args.id = 5;
    await Promise.all(calls);
    const stored = Object.values(query.cache.state).map((record) => [record.args.id, record.value]);
    expect(stored.sort(([a], [b]) => a - b).join(' ')).to.equal('1,1 2,2 3,3 4,4');
  });

  it('are refused if the key has used up an iterator in them', async () => {
    for (const key of [undefined, ({ ids }) => [...ids].join()]) {
      const query = new Query({ client: { fn: async ({ ids }) => [...ids] }, key });
      expect(await failureOf(query.queryAsync({ ids: new Set([1, 2]).keys() }))).to.be.instanceOf(TypeError);
      expect(query.cache.state).to.eql({});
    }
  });

  it('give each try all the items of an iterator that no key has read', async () => {
    const tries = [];
    const fn = async (ids) => (tries.push([...ids]) === 1 ? Promise.reject(new Error('offline')) : 'done');
    await new QueryClient(fn, { retry }).nextAsync(new Set([1, 2]).keys());
    expect(tries.join(' ')).to.equal('1,2 1,2');
  });
});
