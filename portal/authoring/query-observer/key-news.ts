import type { QueryLike } from './types.ts';

/** What has happened to a key. `fetching` is only that a fetch has begun or ended. */
export type News = 'invalidated' | 'removed' | 'written' | 'fetching';

const NEWS: Record<string, News | undefined> = {
  query_cache_entry_invalidated: 'invalidated',
  query_cache_entry_removed: 'removed',
  query_cache_reset: 'removed',
  query_cache_entry_set: 'written',
  query_cache_entry_mutated: 'written',
};

/** One listener's line to the news of its key. */
export interface NewsLine {
  /** Missing for a stand-in that cannot tell. A listener hears `fetching` when the answer that it got is out of date. */
  isFetching(): boolean | undefined;
  close(): void;
}

interface Listener {
  hear(news: News): void;
  /** Asks the query about this listener's own arguments. */
  isFetching(): boolean | undefined;
}

/** Those who follow one key of a query. */
class Audience {
  readonly listeners = new Set<Listener>();
  /** What the query has answered since all the listeners last heard some news. */
  readonly #answers = new Set<boolean | undefined>();

  isFetching(listener?: Listener): boolean | undefined {
    const answer = listener?.isFetching();
    this.#answers.add(answer);
    return answer;
  }

  /**
   * Any other event matters only if a fetch has begun or ended. Each listener's own call makes such events, so
   * passing all of them on would take work that grows with the square of the listeners.
   */
  onOtherEvent(): void {
    const [first] = this.listeners;
    this.isFetching(first);
    if (this.#answers.size > 1) this.tell('fetching');
  }

  tell(news: News): void {
    this.#answers.clear();
    for (const listener of [...this.listeners]) if (this.listeners.has(listener)) listener.hear(news);
  }
}

/** A query's audiences by key, which share one subscription to its events. */
interface Station {
  audiences: Map<string, Audience>;
  stop(): void;
}

const stations = new WeakMap<object, Station>();

/** Tells a listener what happens to the key of these arguments. */
export function listenToKey<TValue, TArgs>(
  query: QueryLike<TValue, TArgs>,
  args: TArgs,
  hear: (news: News) => void,
): NewsLine {
  const listener: Listener = { hear, isFetching: () => query.isFetching?.(args) };
  const key = query.generateCacheKey(args);
  const station = stations.get(query) ?? openStation(query);
  const audience = station.audiences.get(key) ?? new Audience();
  stations.set(query, station);
  station.audiences.set(key, audience);
  audience.listeners.add(listener);
  return {
    isFetching: () => audience.isFetching(listener),
    close(): void {
      if (!audience.listeners.delete(listener) || audience.listeners.size) return;
      station.audiences.delete(key);
      if (station.audiences.size) return;
      stations.delete(query);
      station.stop();
    },
  };
}

function openStation<TValue, TArgs>(query: QueryLike<TValue, TArgs>): Station {
  const audiences = new Map<string, Audience>();
  const onEvent = ({ type, key }: { type: string; key?: string }): void => {
    const news = NEWS[type];
    // An event without a key concerns the whole cache, or is the client's.
    if (key === undefined) {
      if (news) for (const audience of [...audiences.values()]) audience.tell(news);
    } else if (news) audiences.get(key)?.tell(news);
    else audiences.get(key)?.onOtherEvent();
  };
  const subscription = query.event$?.subscribe(onEvent);
  if (subscription) return { audiences, stop: () => subscription.unsubscribe() };
  const stop = query.onInvalidate(({ detail: { item } }) =>
    onEvent({ type: 'query_cache_entry_invalidated', key: item && query.generateCacheKey(item.args) }),
  );
  return { audiences, stop };
}
