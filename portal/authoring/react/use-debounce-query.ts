import type { Subscription } from 'rxjs';
import type { Query, QueryOptions } from '../../../modules/query/index.ts';
import { useKeyedState } from './use-keyed-state.ts';

export interface DebouncedQuery<TData> {
  /** `loading` covers the delay too, and means that there is nothing to show for these arguments yet. */
  status: 'idle' | 'loading' | 'ready' | 'error';
  value?: TData;
  error?: unknown;
}

interface DebounceOptions<TData, TArgs> {
  /** The arguments of `query.query`. Without them, nothing is fetched. */
  args?: readonly [args: TArgs, options?: QueryOptions<TData, TArgs>];
  /** For how many milliseconds the arguments must stay the same. Default: 300. */
  delay?: number;
}

/** Runs a query once its arguments have come to rest. Newer arguments abort the request of older ones. */
export function useDebounceQuery<TData, TArgs>(
  query: Query<TData, TArgs>,
  { args, delay = 300 }: NoInfer<DebounceOptions<TData, TArgs>>,
): DebouncedQuery<TData> {
  const key = args ? `:${query.generateCacheKey(args[0])}` : '';
  const state = useKeyedState<DebouncedQuery<TData>>(query, key, (report) => {
    let subscription: Subscription | undefined;
    let shown: TData | undefined;
    const run = (): void => {
      subscription =
        args &&
        query.persistentQuery(args[0], args[1]).subscribe({
          next: ({ value }) => report({ status: 'ready', value: (shown = value) }),
          error: (error: unknown) => report({ status: 'error', value: shown, error }),
        });
    };
    const timer = setTimeout(run, delay);
    return () => {
      clearTimeout(timer);
      subscription?.unsubscribe();
    };
  });
  return state ?? { status: args ? 'loading' : 'idle' };
}
