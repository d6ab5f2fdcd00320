import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { concatMap, mergeMap, Observable, Subject, switchMap } from 'rxjs';
import { concatQueue, mergeQueue, switchQueue } from './operators.ts';

const kinds = fc.constantFrom('key', 'key', 'key', 'quick key', 'finish', 'finish', 'fail', 'end', 'leave');
const scripts = fc.array(fc.tuple(kinds, fc.nat(3)), { maxLength: 20 });

/** Everything that a subscriber and the fetches see while a script runs. */
function trace(queue, script) {
  const seen = [];
  const keys = new Subject<string>();
  const running = new Set<{ next(key: string): void; error(cause: string): void; complete(): void }>();
  const run = (key: string) =>
    new Observable((turn) => {
      seen.push(`begin ${key}`);
      if (key.startsWith('quick')) return turn.complete();
      running.add(turn);
      return () => running.delete(turn);
    });
  const subscription = keys.pipe(queue(run)).subscribe({
    next: (value) => seen.push(value),
    error: (error) => seen.push(error),
    complete: () => seen.push('complete'),
  });
  for (const [index, [kind, at]] of script.entries()) {
    const turn = [...running][at % running.size];
    if (kind.endsWith('key')) keys.next(`${kind} ${index}`);
    if (kind === 'finish') turn?.next(`value ${index}`);
    if (kind === 'finish') turn?.complete();
    if (kind === 'fail') turn?.error('failure');
    if (kind === 'end') keys.complete();
    if (kind === 'leave') subscription.unsubscribe();
    seen.push(running.size);
  }
  return seen;
}

for (const [ours, theirs] of [
  [switchQueue, switchMap],
  [mergeQueue, mergeMap],
  [concatQueue, concatMap],
]) {
  test(`a queue behaves as RxJS's ${theirs.name} does`, () => {
    const property = fc.property(scripts, (script) =>
      assert.deepEqual(trace(ours, script), trace(theirs, script)),
    );
    fc.assert(property, { seed: 20_270_101, numRuns: 500 });
  });
}
