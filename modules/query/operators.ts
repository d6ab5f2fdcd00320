import { map, Observable, Subscription } from 'rxjs';
import { onSubscribe } from '../support/async.ts';
import type { QueryQueueFn } from './types.ts';

/**
 * RxJS's `switchMap`, `mergeMap` and `concatMap`. The real ones bring adapters for every kind of input, which would
 * add 1.5 kB to each app with a query. `whenBusy` is what a key does that arrives during another's turn.
 */
function queueThat(whenBusy: 'replaces' | 'runs' | 'waits'): QueryQueueFn {
  return (run) => (keys) =>
    new Observable((subscriber) => {
      const waiting: string[] = [];
      const turns = new Set<Subscription>();
      let hasEnded = false;
      const next = (value: string): void => subscriber.next(value);
      const error = (cause: unknown): void => subscriber.error(cause);
      const end = (turn: Subscription): void => {
        turns.delete(turn);
        turn.unsubscribe();
      };
      const advance = (): void => {
        if (subscriber.closed || (turns.size > 0 && whenBusy !== 'runs')) return;
        const key = waiting.shift();
        if (key === undefined) return hasEnded && turns.size === 0 ? subscriber.complete() : undefined;
        const turn = new Subscription();
        const complete = (): void => {
          end(turn);
          advance();
        };
        turns.add(turn);
        subscriber.add(turn);
        turn.add(onSubscribe(() => run(key)).subscribe({ next, error, complete }));
      };
      return keys.subscribe({
        next(key): void {
          if (whenBusy === 'replaces') turns.forEach(end);
          waiting.push(key);
          advance();
        },
        error,
        complete(): void {
          hasEnded = true;
          advance();
        },
      });
    });
}

/** A new fetch aborts the one under way. */
export const switchQueue: QueryQueueFn = /* @__PURE__ */ queueThat('replaces');

/** Fetches run side by side. */
export const mergeQueue: QueryQueueFn = /* @__PURE__ */ queueThat('runs');

/** Fetches run one at a time, in order. */
export const concatQueue: QueryQueueFn = /* @__PURE__ */ queueThat('waits');

/** Unwraps each result: `query.query(args).pipe(queryValue)`. */
export function queryValue<TData>(results: Observable<{ value: TData }>): Observable<TData> {
  return results.pipe(map((result) => result.value));
}
