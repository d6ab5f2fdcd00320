import { describe, it } from 'node:test';
import { expect } from 'chai';
import { flush, Recording } from './backend.fixture.ts';
import { QueryCacheEvent } from './cache/index.ts';
import { QueryClientEvent } from './client/index.ts';
import { QueryEvent } from './index.ts';
import { setUp } from './query.fixture.ts';

describe('the events of a Query', () => {
  it('tell of a fetch step by step, then of a cache hit', async () => {
    const { backend, query } = setUp({ queueOperator: 'concat' });
    const events = new Recording(query.event$);
    void query.queryAsync('a');
    await backend.reply(0, 'A');
    await query.queryAsync('a');
    expect(events.pluck('type')).to.eql([
      'query_created',
      'query_cache_miss',
      'query_job_created',
      'query_queued',
      'query_job_selected',
      'query_job_started',
      'query_client_job_requested',
      'query_client_job_executing',
      'query_client_job_completed',
      'query_cache_entry_inserted',
      'query_cache_entry_set',
      'query_cache_added',
      'query_job_completed',
      'query_completed',
      'query_job_closed',
      'query_created',
      'query_cache_hit',
      'query_completed',
    ]);
    expect(events.last).to.deep.include({ key: 'a', data: { data: 'A', hasValidCache: true } });
  });

  it('number 27, each of the class of its source, and end with the query', async () => {
    const { backend, query } = setUp({ queueOperator: 'concat' });
    const events = new Recording(query.event$);
    const controller = new AbortController();
    for (const id of ['a', 'a', 'fails', 'canceled']) new Recording(query.query(id));
    new Recording(query.query('skipped', { signal: controller.signal }));
    controller.abort();
    await backend.reply(0, 'A');
    await backend.fail(1, new Error('offline'));
    query.client.cancel();
    await flush();
    await query.queryAsync('a');
    query.mutate('a', { value: 'B' });
    query.invalidate();
    query.cache.trim({ size: 1 });
    query.cache.removeItem('a');
    query.cache.reset();
    query.complete();

    const kinds = (source: new (...args: never[]) => object) =>
      new Set(events.values.filter((event) => event instanceof source).map((event) => event.type)).size;
    expect([QueryEvent, QueryClientEvent, QueryCacheEvent].map(kinds)).to.eql([14, 6, 7]);
    expect(events.completed).to.be.true;
  });
});
