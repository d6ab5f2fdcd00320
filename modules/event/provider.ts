import type { Observable } from 'rxjs';
import { Emitter } from '../support/emitter.ts';
import { brand } from '../support/brand.ts';
import { slot } from '../support/copies.ts';
import { isThenable } from '../support/async.ts';
import { BaseModuleProvider, type IModuleProvider } from '../core/provider.ts';
import { VERSION } from '../support/version.ts';
import type { IEventModuleConfigurator } from './configurator.ts';
import {
  FrameworkEvent,
  type FrameworkEventHandler,
  type FrameworkEventInit,
  type FrameworkEventMap,
  SETTLED,
  visit,
} from './event.ts';

/** The event type registered under a name, or the plain one. */
export type EventOf<TType extends string> = TType extends keyof FrameworkEventMap
  ? FrameworkEventMap[TType]
  : FrameworkEvent;

type InitOf<TType extends string> = FrameworkEventInit<EventOf<TType>['detail'], EventOf<TType>['source']>;

/** What the listeners of one instance did with an event. */
export interface EventTrace {
  event: FrameworkEvent;
  provider: IEventModuleProvider;
  outcome: 'passed' | 'stopped' | 'canceled' | 'failed';
}

/** An instance's events. They bubble from an app up to the portal, and never travel down. */
export interface IEventModuleProvider extends IModuleProvider {
  /**
   * Each event dispatched here or bubbled to here, once its outcome is final.
   *
   * @example
   * modules.event.event$.subscribe(({ type, canceled }) => log(type, canceled));
   */
  readonly event$: Observable<FrameworkEvent>;
  /**
   * The events that reach the root of the tree: the way to hear the portal or a sibling.
   *
   * @example
   * modules.event.rootEvent$.pipe(filterEvent('orderSaved')).subscribe(({ detail }) => show(detail));
   */
  readonly rootEvent$: Observable<FrameworkEvent>;
  /** One record for each instance that an event visits, anywhere in the tree. */
  readonly trace$: Observable<EventTrace>;
  /** How many listeners this instance has. */
  readonly listenerCount: number;
  /**
   * Listens to this instance and the apps inside it. Returns a function that removes the listener, as the app's
   * end does.
   *
   * @example
   * modules.event.addEventListener('onCurrentContextChanged', ({ detail }) => show(detail.next?.title));
   */
  addEventListener<TType extends keyof FrameworkEventMap | (string & {})>(
    type: TType,
    handler: FrameworkEventHandler<EventOf<TType>>,
  ): () => void;
  /**
   * Sends an event to this instance's listeners, and then up the tree. Await a cancelable one to learn the
   * outcome. It then rejects if a listener throws.
   *
   * @example
   * const event = await modules.event.dispatchEvent('orderClosing', { detail: { id }, cancelable: true });
   * if (!event.canceled) closeOrder(id);
   */
  dispatchEvent<TType extends keyof FrameworkEventMap | (string & {}), TInit extends InitOf<TType>>(
    type: TType,
    init: TInit,
  ): Promise<TType extends keyof FrameworkEventMap ? EventOf<TType> : FrameworkEvent<TInit, TType>>;
  /**
   * Sends an event that you have made, such as one of your own subclass.
   *
   * @example
   * await modules.event.dispatchEvent(new FrameworkEvent('orderSaved', { detail: { id } }));
   */
  dispatchEvent<TEvent extends FrameworkEvent>(event: TEvent): Promise<TEvent>;
}

interface Listener {
  handler: FrameworkEventHandler;
}

/** The streams that all the providers of a tree share. */
interface Shared {
  rootEvents: Observable<FrameworkEvent>;
  traces: Emitter<EventTrace>;
}

const SHARED = slot<Shared>('event.tree', 1);

const NO_LISTENERS: ReadonlySet<Listener> = new Set();

export class EventModuleProvider
  extends BaseModuleProvider<IEventModuleConfigurator>
  implements IEventModuleProvider
{
  static {
    brand(this, 'EventModuleProvider');
  }
  readonly #config: IEventModuleConfigurator;
  readonly #listeners = new Map<string, Set<Listener>>();
  readonly #events = new Emitter<FrameworkEvent>();
  readonly #shared: Shared;

  constructor(config: IEventModuleConfigurator = {}, parent?: IEventModuleProvider) {
    super({ version: VERSION, config });
    this.#config = config;
    this.#shared = SHARED.get(parent) ?? {
      rootEvents: parent?.rootEvent$ ?? this.#events,
      traces: new Emitter(),
    };
    SHARED.set(this, this.#shared);
    this._addTeardown(() => {
      for (const listeners of this.#listeners.values()) listeners.clear();
      this.#events.complete();
    });
  }

  get event$(): Observable<FrameworkEvent> {
    return this.#events.asObservable();
  }

  get rootEvent$(): Observable<FrameworkEvent> {
    return this._own(this.#shared.rootEvents);
  }

  get trace$(): Observable<EventTrace> {
    return this._own(this.#shared.traces);
  }

  get listenerCount(): number {
    let count = 0;
    for (const listeners of this.#listeners.values()) count += listeners.size;
    return count;
  }

  addEventListener<TType extends string>(
    type: TType,
    handler: FrameworkEventHandler<EventOf<TType>>,
  ): () => void {
    if (this.disposed) return () => {};
    const listener = { handler: handler as FrameworkEventHandler };
    const listeners = this.#listeners.get(type) ?? new Set();
    this.#listeners.set(type, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  dispatchEvent<TType extends keyof FrameworkEventMap | (string & {}), TInit extends InitOf<TType>>(
    type: TType,
    init: TInit,
  ): Promise<TType extends keyof FrameworkEventMap ? EventOf<TType> : FrameworkEvent<TInit, TType>>;
  dispatchEvent<TEvent extends FrameworkEvent>(event: TEvent): Promise<TEvent>;
  dispatchEvent(
    typeOrEvent: string | FrameworkEvent,
    init: FrameworkEventInit = { detail: undefined },
  ): Promise<FrameworkEvent> {
    const event = typeof typeOrEvent === 'string' ? new FrameworkEvent(typeOrEvent, init) : typeOrEvent;
    visit(event, this);
    if (this.disposed) {
      // No ancestor can be asked any more, so the guarded action must not pass for approved.
      event.preventDefault();
      return Promise.resolve(event);
    }
    return event.cancelable ? this.#ask(event) : this.#tell(event);
  }

  /** Delivers a cancelable event, to one listener at a time. */
  async #ask(event: FrameworkEvent): Promise<FrameworkEvent> {
    const bubbled = event.bubbles;
    const listeners = this.#listeners.get(event.type) ?? NO_LISTENERS;
    try {
      if (this.#config.onDispatch) await this.#config.onDispatch(event);
      for (const listener of [...listeners]) {
        if (event.canceled) break;
        const result = listeners.has(listener) && listener.handler(event);
        if (isThenable(result)) await this.#answerOf(result);
      }
    } catch (error) {
      this.#shared.traces.next({ event, provider: this, outcome: 'failed' });
      throw error;
    }
    if (this.disposed) event.preventDefault();
    this.#trace(event, bubbled);
    if (event.bubbles && this.#config.onBubble) await this.#config.onBubble(event);
    return this.#settle(event);
  }

  /** Waits for a listener, but not beyond the end of its instance, after which it may never answer. */
  #answerOf(answer: PromiseLike<unknown>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const withdraw = this._addTeardown(() => resolve(undefined));
      void Promise.resolve(answer).then(resolve, reject).then(withdraw);
    });
  }

  /** Delivers any other event, without waiting for its listeners. */
  async #tell(event: FrameworkEvent): Promise<FrameworkEvent> {
    const bubbled = event.bubbles;
    const { onDispatch, onBubble } = this.#config;
    const listeners = this.#listeners.get(event.type) ?? NO_LISTENERS;
    const inspected = onDispatch && this.#notify(onDispatch, event);
    if (inspected) await inspected;
    for (const listener of [...listeners]) {
      if (listeners.has(listener)) void this.#notify(listener.handler, event);
    }
    this.#trace(event, bubbled);
    const forwarded = event.bubbles && onBubble && !this.disposed && this.#notify(onBubble, event);
    if (forwarded) await forwarded;
    return this.#settle(event);
  }

  #notify(handler: FrameworkEventHandler, event: FrameworkEvent): PromiseLike<unknown> | undefined {
    try {
      const result = handler(event);
      if (isThenable(result)) return result.then(undefined, (error) => this.#report(error, event));
    } catch (error) {
      this.#report(error, event);
    }
    return undefined;
  }

  #report(error: unknown, event: FrameworkEvent): void {
    if (this.#config.onError) this.#config.onError(error, event);
    else console.error('A listener of the event "%s" failed:', event.type, error);
  }

  #trace(event: FrameworkEvent, bubbled: boolean): void {
    if (!this.#shared.traces.observed) return;
    const outcome = event.canceled ? 'canceled' : bubbled && !event.bubbles ? 'stopped' : 'passed';
    this.#shared.traces.next({ event, provider: this, outcome });
  }

  #settle(event: FrameworkEvent): FrameworkEvent {
    SETTLED.set(event, true);
    this.#events.next(event);
    return event;
  }
}
