import { useMemo } from 'react';
import type { Observable } from 'rxjs';
import { messageOf } from '../../../modules/support/message-of.ts';
import type { QueryResponse } from '../../../modules/model/index.ts';
import { hashKey } from '../../../modules/support/hash-key.ts';
import { snapshot } from '../../../modules/support/snapshot.ts';
import { followModel } from '../query-observer/follow-model.ts';
import type { ObserverOptions } from '../query-observer/types.ts';
import { useQueryObserver } from './use-query-observer.ts';

/** What `useRXQuery` gives: the model's state for the present parameters. */
export interface RXQueryState<DATA> extends Omit<QueryResponse<DATA>, 'error'> {
  /** Another name for `isLoading`. */
  loading: boolean;
  /** What was thrown, or an `Error` with that as its cause. */
  error?: Error;
  /** True while `keepPrevious` shows the data of earlier parameters. Otherwise it is missing. */
  isPrevious?: boolean;
}

const LOADING = { isLoading: true, isFetching: true, isFetched: false, staled: false };

function toState<DATA>({ error, ...response }: QueryResponse<DATA>): RXQueryState<DATA> {
  const state = { ...response, loading: response.isLoading };
  if (error === undefined) return state;
  return { ...state, error: error instanceof Error ? error : new Error(messageOf(error), { cause: error }) };
}

/**
 * The state of a query model for `params`. Pass `model.query` itself: a new function starts afresh.
 *
 * @example
 * const { data, isLoading } = useRXQuery(orders.query, facilityId, { staleTime: 30_000, refetchOnFocus: true });
 */
export function useRXQuery<DATA, PARAMS>(
  query: (params?: PARAMS, configs?: { staleTime?: number }) => Observable<QueryResponse<DATA>>,
  params?: NoInfer<PARAMS>,
  configs?: { staleTime?: number } & ObserverOptions,
): RXQueryState<DATA> {
  const key = `${configs?.staleTime} ${hashKey(params)}`;
  const taken = useMemo(() => snapshot(params), [query, key]);
  const follow = followModel((more) => query(taken, more ? { ...configs, ...more } : configs));
  const { state, previous } = useQueryObserver(query, key, follow, configs);
  return useMemo(() => {
    if (previous?.response) {
      return { ...toState({ ...previous.response, error: undefined, isFetching: true }), isPrevious: true };
    }
    const response: QueryResponse<DATA> = state?.response ?? LOADING;
    // A subclass's stream may itself fail, and then there is no response that says so.
    const failure = state?.status === 'error' && { error: state.error, isLoading: false, isFetching: false };
    return toState({ ...response, ...failure });
  }, [state, previous]);
}
