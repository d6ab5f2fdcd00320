import type { FrameworkEvent } from './event.ts';

export interface IEventModuleConfigurator {
  /** Runs before the listeners, and may cancel the event. */
  onDispatch?: (event: FrameworkEvent) => unknown;
  /** Runs after the listeners if the event still bubbles. Delete it to keep events from the parent. */
  onBubble?: (event: FrameworkEvent) => unknown;
  /** Gets what a listener of an event that is not cancelable threw. Default: the console. */
  onError?: (error: unknown, event: FrameworkEvent) => void;
}
