import { isYounger } from '../support/is-younger.ts';
import type { QueryResponse } from './types.ts';

/** All that can happen to one entry of a query model. */
export type StateChange<DATA> =
  | { type: 'observe'; staleTime?: number }
  | { type: 'fetch' }
  | { type: 'reply'; data: DATA; time: number }
  | { type: 'error'; error: unknown }
  /** Nobody observes the entry, so its fetch is given up and no other takes its place. */
  | { type: 'invalidate' }
  /** Another key has new data, under `emptyVaultOnNewValue`. */
  | { type: 'supersede' }
  | { type: 'reset' };

const AT_REST = { isLoading: false, isFetching: false };
export const EMPTY_STATE = { ...AT_REST, isFetched: false, staled: false };

export function nextState<DATA>(state: QueryResponse<DATA>, change: StateChange<DATA>): QueryResponse<DATA> {
  const { isFetched } = state;
  switch (change.type) {
    case 'observe': {
      const { staleTime = state.staleTime } = change;
      return staleTime === state.staleTime ? state : { ...state, staleTime };
    }
    case 'fetch':
      return { ...state, isLoading: !isFetched, isFetching: true, staled: isFetched, error: undefined };
    case 'reply':
      return {
        ...state,
        ...AT_REST,
        data: change.data,
        isFetched: true,
        staled: false,
        lastFetchedTime: change.time,
      };
    case 'error':
      return { ...state, ...AT_REST, error: change.error };
    case 'invalidate':
      return { ...state, ...AT_REST, staled: isFetched };
    case 'supersede':
      return { ...state, staled: true };
    case 'reset':
      return { ...EMPTY_STATE, staleTime: state.staleTime };
  }
}

/** Whether a new observer should start a fetch. `steady` is when the data came, by the clock that cannot be set back. */
export function needsFetch(
  state: QueryResponse<unknown>,
  steady?: number,
  maxAge = state.staleTime ?? Infinity,
): boolean {
  const { isFetching, isFetched, staled, lastFetchedTime: wall = 0 } = state;
  return !isFetching && (!isFetched || staled || !isYounger({ wall, steady }, maxAge));
}
