import assert from 'node:assert/strict';
import { test } from 'node:test';
import { freshAddress, giveUpOn, inTime, orOverdue, ownAddress, StalledError } from './attempts.ts';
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
  const overdue = new Set();
  const first = inTime(
    after(40_000, () => 'late'),
    overdue,
    'the file',
  ).catch((error) => error);
  t.mock.timers.tick(29_999);
  assert.equal(overdue.size > 0, false);
  t.mock.timers.tick(1);
  const error = await first;
  assert.deepEqual([error instanceof StalledError, isTransient(error), overdue.size > 0], [true, true, true]);

  const second = inTime(
    after(20_000, () => 'retry'),
    overdue,
    'the file',
  );
  t.mock.timers.tick(10_000);
  assert.equal(await second, 'late');
});

test('an overdue download that fails is forgotten, and does not fail the attempt beside it', async () => {
  const overdue = new Set();
  giveUpOn(Promise.reject(new Error('Dropped')), overdue);
  assert.equal(await orOverdue(new Promise((resolve) => setImmediate(resolve, 'retry')), overdue), 'retry');
  assert.equal(overdue.size > 0, false);
});
