import { useMemo } from 'react';
import type { Query, QueryOptions } from '../../../modules/query/index.ts';
import { snapshot } from '../../../modules/support/snapshot.ts';
import { followQuery } from '../query-observer/follow-query.ts';
import type { ObserverOptions } from '../query-observer/types.ts';
import { useQueryObserver } from './use-query-observer.ts';

/** What `useDebounceQuery` gives for the present arguments. */
export interface DebouncedQuery<TData> {
  /** `loading` covers the delay too, and means that there is nothing to show for these arguments yet. */
  status: 'idle' | 'loading' | 'ready' | 'error';
  value?: TData;
  error?: unknown;
  /** True while a fetch is under way, also when there is a value to show. Missing until the delay is over. */
  isFetching?: boolean;
  /** True while `keepPrevious` shows the value of earlier arguments. Otherwise it is missing. */
  isPrevious?: boolean;
}

interface DebounceOptions<TData, TArgs> extends ObserverOptions {
  /** The arguments of `query.query`. Without them, nothing is fetched. */
  args?: readonly [args: TArgs, options?: QueryOptions<TData, TArgs>];
  /** For how many milliseconds the arguments must stay the same. Default: 300. */
  delay?: number;
}

/**
 * Runs a query once its arguments have come to rest. Newer arguments abort the request of older ones.
 *
 * @example
 * const { value, isFetching } = useDebounceQuery(search, { args: term ? [{ term }] : undefined });
 */
export function useDebounceQuery<TData, TArgs>(
  query: Query<TData, TArgs>,
  { args, delay = 300, ...options }: NoInfer<DebounceOptions<TData, TArgs>>,
): DebouncedQuery<TData> {
  // The colon keeps an empty cache key apart from having no arguments.
  const key = args ? `:${query.generateCacheKey(args[0])}` : '';
  const follow = useMemo(() => args && followQuery(query, snapshot(args[0]), args[1]), [query, key]);
  const { state, previous } = useQueryObserver(query, key, follow, { delay, ...options });
  if (previous) return { ...state, status: 'ready', value: previous.value, isPrevious: true };
  return state ?? { status: args ? 'loading' : 'idle' };
}
