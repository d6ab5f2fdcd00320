import type { OperatorFunction } from 'rxjs';
import { relayed } from '../support/relayed.ts';
import type { FrameworkEvent, FrameworkEventMap } from './event.ts';
import type { EventOf } from './provider.ts';

/**
 * Narrows a stream of events to one type.
 *
 * @example
 * modules.event.event$.pipe(filterEvent('onNotification')).subscribe(({ detail }) => show(detail.title));
 */
export function filterEvent<TType extends keyof FrameworkEventMap | (string & {})>(
  type: TType,
): OperatorFunction<FrameworkEvent, EventOf<TType>> {
  return (events) =>
    relayed(events, (event, emit) => {
      if (event.type === type) emit(event as EventOf<TType>);
    });
}
