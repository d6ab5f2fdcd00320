import { describe, it } from 'node:test';
import { expect } from 'chai';
import { Backend } from './backend.fixture.ts';
import { fakeClocks } from './clock.fixture.ts';
import { QueryCache, QueryClient } from './index.ts';
import { setUp } from './query.fixture.ts';

describe('a clock that is set back', () => {
  for (const [expire, passed, setBack, isFresh] of [
    [0, 0, 3_600_000, false],
    [60_000, 1000, 3_600_000, false],
    [60_000, 61_000, 30_000, false],
    [60_000, 50_000, 30_000, true],
    [Infinity, 0, 3_600_000, true],
  ] as const) {
    it(`by ${setBack} ms, after ${passed}, leaves an entry for ${expire} ${isFresh ? 'fresh' : 'stale'}`, async (t) => {
      const clocks = fakeClocks(t);
      const { query, seed } = setUp({ expire });
      seed('a', 'A');
      clocks.pass(passed);
      clocks.setBack(setBack);
      expect(await query.queryAsync('a', { skipResolve: true })).to.include({ hasValidCache: isFresh });
    });
  }

  it('does not have trimming drop each new entry', (t) => {
    const clocks = fakeClocks(t);
    const cache = new QueryCache({ trimming: { size: 1 } });
    cache.setItem('old', { value: 1, args: 1 });
    clocks.setBack(3_600_000);
    cache.setItem('new', { value: 2, args: 2 });
    expect(cache.state).to.have.keys('new');
  });
});

for (const delay of [2 ** 31, Infinity]) {
  it(`waits for as long as a timer can, with a retry delay of ${delay}`, async (t) => {
    const timers = t.mock.method(globalThis, 'setTimeout');
    const backend = new Backend();
    const job = new QueryClient(backend.fn, { retry: { count: 5, delay } }).query('a');
    await backend.fail(0, 'offline');
    job.cancel();
    expect(timers.mock.calls.map((call) => call.arguments[1])).to.eql([2 ** 31 - 1]);
  });
}
