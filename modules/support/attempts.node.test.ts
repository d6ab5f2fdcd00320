import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Attempts, freshAddress, ownAddress, StalledError } from './attempts.ts';
import { isTransient } from './retry.ts';

const after = (milliseconds, settle) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds)).then(settle);

test('a fresh address is new each time, keeps the query and the fragment, and can be undone', () => {
  for (const url of ['./part.js', 'https://apps.example/a.js?sig=x%20y', '/a.css#part?x', '/a.js?v=1#top']) {
    const [first, second] = [freshAddress(url), freshAddress(url)];
    assert.notEqual(first, second);
    assert.match(new URL(first, 'https://portal.example').searchParams.get('portico-attempt'), /^\d+$/);
    assert.equal(ownAddress(first), url);
  }
});

test('a download stalls at 30 s, and still serves the next attempt if it is the first to arrive', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const attempts = new Attempts();
  const first = attempts
    .inTime(
      after(40_000, () => 'late'),
      'the file',
    )
    .catch((error) => error);
  t.mock.timers.tick(29_999);
  assert.equal(attempts.stalled, false);
  t.mock.timers.tick(1);
  const error = await first;
  assert.deepEqual([error instanceof StalledError, isTransient(error), attempts.stalled], [true, true, true]);

  const second = attempts.inTime(
    after(20_000, () => 'retry'),
    'the file',
  );
  t.mock.timers.tick(10_000);
  assert.equal(await second, 'late');
});

test('an overdue download that fails is forgotten, and does not fail the attempt beside it', async () => {
  const attempts = new Attempts();
  attempts.giveUpOn(Promise.reject(new Error('Dropped')));
  assert.equal(await attempts.orOverdue(new Promise((resolve) => setImmediate(resolve, 'retry'))), 'retry');
  assert.equal(attempts.stalled, false);
});
