import { type OperatorFunction, switchMap } from 'rxjs';
import { createSseSelector } from '../selectors/sse-selector.ts';
import type { ServerSentEvent, SseSelectorOptions } from '../types.ts';

/** Turns responses into their events. A new response ends the stream of the one before. */
export function sseMap<TData = unknown, TResponse extends Response = Response>(
  options?: SseSelectorOptions<TData>,
): OperatorFunction<TResponse, ServerSentEvent<TData>> {
  return switchMap(createSseSelector(options));
}
