import { Subscription } from 'rxjs';
import type { QueryOptions } from '../../../modules/query/index.ts';
import { pageTenure } from '../../../modules/support/tenure.ts';
import { listenToKey, type News, type NewsLine } from './key-news.ts';
import type { Follow, Follower, ObservedState, QueryLike } from './types.ts';

/** The latest result for a key, and the failure of its last fetch. */
interface Outcome<TValue> {
  result?: { value: TValue; transaction?: string };
  failure?: { error: unknown };
}

type OutcomeChange<TValue> =
  | { type: 'ask' }
  | { type: 'result'; result: Outcome<TValue>['result'] }
  | { type: 'error'; error: unknown }
  | { type: 'remove' };

function nextOutcome<TValue>(outcome: Outcome<TValue>, change: OutcomeChange<TValue>): Outcome<TValue> {
  const { result, failure } = outcome;
  switch (change.type) {
    case 'ask':
      return { result };
    case 'result': {
      // Only newer data from the server ends a failure. An optimistic write or its undo is not that, and
      // can be told apart because it keeps the transaction of the data that it changes.
      const isNewer = change.result?.transaction !== result?.transaction;
      return { result: change.result, failure: isNewer ? undefined : failure };
    }
    case 'error':
      return { result, failure: { error: change.error } };
    case 'remove':
      return {};
  }
}

/** A `persistentQuery` ends when its fetch fails, and ignores invalidations. This one asks again as needed. */
class QueryFollower<TValue, TArgs> implements Follower {
  readonly #query: QueryLike<TValue, TArgs>;
  readonly #args: TArgs;
  readonly #options?: QueryOptions<TValue, TArgs>;
  readonly #report: (state: ObservedState<TValue>) => void;
  readonly #news: NewsLine;
  readonly #tenure = pageTenure();
  #outcome: Outcome<TValue> = {};
  #reported?: ObservedState<TValue>;
  /** The present `persistentQuery`. It is closed after a failure. */
  #results = new Subscription();
  /** `overdue` means that the key was invalidated during a pause, so that resuming must fetch. */
  #phase: 'following' | 'paused' | 'overdue' = 'following';

  constructor(
    query: QueryLike<TValue, TArgs>,
    args: TArgs,
    options: QueryOptions<TValue, TArgs> | undefined,
    report: (state: ObservedState<TValue>) => void,
  ) {
    this.#query = query;
    this.#args = args;
    this.#options = options;
    this.#report = report;
    this.#news = listenToKey(query, args, (news) => this.#onNews(news));
    this.#ask(options);
  }

  /** The caller's `suppressInvalid` holds only for the first call, or nothing would ever be fetched again. */
  revalidate(): void {
    this.#ask(this.#optionsWith(false));
  }

  refresh(): void {
    const before = this.#results;
    // A query without arguments would take `invalidate(undefined)` to mean every key of a shared cache.
    const [query, args] = [this.#query, this.#args];
    if (args === undefined && query.cache) query.cache.invalidate(query.generateCacheKey(args));
    else query.invalidate(args);
    // The invalidation fires an event, on which `#onNews` has usually started the fetch already.
    if (this.#results === before) this.revalidate();
  }

  pause(): void {
    this.#phase = 'paused';
  }

  resume(): void {
    const isOverdue = this.#phase === 'overdue';
    this.#phase = 'following';
    if (isOverdue) this.revalidate();
  }

  stop(): void {
    this.#news.close();
    this.#results.unsubscribe();
  }

  #onNews(news: News): void {
    // The cache empties when the account changes. That must not send the last account's arguments as the next one.
    if (this.#tenure !== pageTenure()) return;
    if (news === 'removed') this.#outcome = nextOutcome(this.#outcome, { type: 'remove' });
    if (news === 'removed' || news === 'invalidated') {
      if (this.#phase === 'following') this.revalidate();
      else this.#phase = 'overdue';
    } else if (news === 'written' && this.#results.closed) {
      this.#subscribe(this.#optionsWith(true));
    }
    this.#update();
  }

  #ask(options?: QueryOptions<TValue, TArgs>): void {
    this.#outcome = nextOutcome(this.#outcome, { type: 'ask' });
    this.#subscribe(options);
    this.#update();
  }

  #subscribe(options?: QueryOptions<TValue, TArgs>): void {
    const previous = this.#results;
    const results = new Subscription();
    this.#results = results;
    previous.unsubscribe();
    const subscription = this.#query.persistentQuery(this.#args, options).subscribe({
      next: (result) => this.#update({ type: 'result', result }),
      error: (error: unknown) => {
        results.unsubscribe();
        this.#update({ type: 'error', error });
      },
    });
    results.add(subscription);
  }

  #optionsWith(suppressInvalid: boolean): QueryOptions<TValue, TArgs> {
    return { ...this.#options, cache: { ...this.#options?.cache, suppressInvalid } };
  }

  /** Reports the state, unless a view would show the same as before. */
  #update(change?: OutcomeChange<TValue>): void {
    if (change) this.#outcome = nextOutcome(this.#outcome, change);
    const { result, failure } = this.#outcome;
    const settled = result ? 'ready' : 'loading';
    const status = failure ? 'error' : settled;
    const isFetching = this.#news.isFetching() ?? status === 'loading';
    const before = this.#reported;
    if (!change && before?.status === status && before.isFetching === isFetching) return;
    this.#reported = { status, value: result?.value, ...failure, isFetching };
    this.#report(this.#reported);
  }
}

export function followQuery<TValue, TArgs>(
  query: QueryLike<TValue, TArgs>,
  args: TArgs,
  options?: QueryOptions<TValue, TArgs>,
): Follow<ObservedState<TValue>> {
  return (report) => new QueryFollower(query, args, options, report);
}
