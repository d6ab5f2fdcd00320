import { ModulesConfigurator } from '../core/index.ts';
import eventModule, { type FrameworkEvent, type FrameworkEventInit, filterEvent } from './index.ts';

declare module 'portico-runtime/event' {
  interface FrameworkEventMap {
    typedSample: FrameworkEvent<FrameworkEventInit<{ size: number }>>;
  }
}

const { event } = await new ModulesConfigurator([eventModule]).initialize();

event.addEventListener('typedSample', ({ detail }) => detail.size satisfies number);
event.event$.pipe(filterEvent('typedSample')).subscribe(({ detail }) => detail.size satisfies number);
(await event.dispatchEvent('typedSample', { detail: { size: 1 } })).detail.size satisfies number;
(await event.dispatchEvent('unregistered', { detail: { id: 1 }, cancelable: true })).detail
  .id satisfies number;
// @ts-expect-error A registered event's detail is checked.
await event.dispatchEvent('typedSample', { detail: { size: 'large' } });
