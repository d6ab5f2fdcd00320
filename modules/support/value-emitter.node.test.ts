import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { BehaviorSubject } from 'rxjs';
import { ValueEmitter } from './value-emitter.ts';

/** What subscribers hear of these steps. One kind of subscriber emits from its callback, and one subscribes from it. */
function heard(source, steps) {
  const log = [];
  const subscriptions = [];
  function listen(onValue) {
    const id = subscriptions.push(undefined) - 1;
    subscriptions[id] = source.subscribe({
      next(value) {
        log.push([id, value, source.value]);
        onValue?.(value);
      },
      complete: () => log.push([id, 'complete']),
    });
  }
  const actions = {
    next: (value) => source.next(value),
    subscribe: () => listen(),
    echo: (wanted) => listen((value) => value === wanted && source.next(value + 1)),
    nest: (wanted) => listen((value) => value === wanted && listen()),
    unsubscribe: (index) => subscriptions[index]?.unsubscribe(),
    complete: () => source.complete(),
  };
  for (const [action, number] of steps) actions[action](number);
  return { log, value: source.value };
}

test("subscribers hear what they would from RxJS's BehaviorSubject", () => {
  const action = fc.constantFrom('next', 'subscribe', 'echo', 'nest', 'unsubscribe', 'complete');
  fc.assert(
    fc.property(fc.array(fc.tuple(action, fc.nat(3))), (steps) => {
      assert.deepEqual(heard(new ValueEmitter(0), steps), heard(new BehaviorSubject(0), steps));
    }),
    { numRuns: 1000 },
  );
});
