import { Observable, Subscription } from 'rxjs';
import { mapped, onSubscribe } from '../support/async.ts';
import type { QueryQueueFn } from './types.ts';

/**
 * RxJS's `switchMap`, `mergeMap` and `concatMap`. The real ones bring adapters for every kind of input, which would
 * add 1.5 kB to each app with a query. `whenBusy` is what a key does that arrives during another's turn.
 */
function queueThat(whenBusy: 'replaces' | 'runs' | 'waits'): QueryQueueFn {
  return (run) => (keys) =>
    new Observable((subscriber) => {
      const waiting: string[] = [];
      let running = 0;
      let latest: Subscription | undefined;
      let hasEnded = false;
      const next = (value: string): void => subscriber.next(value);
      const error = (cause: unknown): void => subscriber.error(cause);
      const advance = (): void => {
        if (subscriber.closed || (running > 0 && whenBusy !== 'runs')) return;
        const key = waiting.shift();
        if (key === undefined) return hasEnded && running === 0 ? subscriber.complete() : undefined;
        const turn = new Subscription(() => running--);
        const complete = (): void => {
          turn.unsubscribe();
          advance();
        };
        running++;
        latest = turn;
        subscriber.add(turn);
        turn.add(onSubscribe(() => run(key)).subscribe({ next, error, complete }));
      };
      return keys.subscribe({
        next(key): void {
          if (whenBusy === 'replaces') latest?.unsubscribe();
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
  return mapped(results, ({ value }) => value);
}
