import { concatMap, map, mergeMap, type Observable, switchMap } from 'rxjs';
import type { QueryQueueFn } from './types.ts';

/** A new fetch aborts the one under way. */
export const switchQueue: QueryQueueFn = (run) => switchMap(run);

/** Fetches run side by side. */
export const mergeQueue: QueryQueueFn = (run) => mergeMap(run);

/** Fetches run one at a time, in order. */
export const concatQueue: QueryQueueFn = (run) => concatMap(run);

/** Unwraps each result: `query.query(args).pipe(queryValue)`. */
export function queryValue<TData>(results: Observable<{ value: TData }>): Observable<TData> {
  return results.pipe(map((result) => result.value));
}
