import type { IModuleProvider } from '../core/provider.ts';
import type { ModulesInstance } from '../core/types.ts';
import { brand } from '../support/brand.ts';
import { slot } from '../support/copies.ts';

export interface FrameworkEventInit<TDetail = unknown, TSource = unknown> {
  detail: TDetail;
  source?: TSource;
  /** Whether listeners are awaited and may veto. Default: false. */
  cancelable?: boolean;
  /** Default: true. */
  canBubble?: boolean;
}

/** Events known by name. Merge yours in to type their listeners and dispatches. */
export interface FrameworkEventMap {
  onModulesLoaded: FrameworkEvent<FrameworkEventInit<ModulesInstance>>;
}

export type FrameworkEventHandler<TEvent extends FrameworkEvent = FrameworkEvent> = (
  event: TEvent,
) => unknown;

/** Whether the outcome of an event's dispatch is final. */
export const SETTLED = slot<boolean>('event.settled', 1);

const PATH = slot<IModuleProvider[]>('event.path', 1);

/**
 * An event in the module tree. Listeners of a cancelable one are awaited in turn, and any of them may veto.
 *
 * @example
 * await modules.event.dispatchEvent(new FrameworkEvent('orderSaved', { detail: { id } }));
 */
export class FrameworkEvent<
  TInit extends FrameworkEventInit = FrameworkEventInit,
  TType extends string = string,
> {
  static {
    brand(this, 'FrameworkEvent');
  }
  declare readonly type: TType;
  declare readonly detail: TInit['detail'];
  declare readonly source: TInit['source'];
  declare readonly cancelable: boolean;
  readonly created: number = Date.now();
  readonly #canBubble: boolean;
  readonly #path: IModuleProvider[] = [];
  #stopped = false;
  #veto?: { by: IModuleProvider | undefined };

  constructor(type: TType, init: TInit) {
    this.type = type;
    this.detail = init.detail;
    this.source = init.source;
    this.cancelable = init.cancelable ?? false;
    this.#canBubble = init.canBubble ?? true;
    PATH.set(this, this.#path);
  }

  /** The event providers that the latest dispatch has reached so far, starting with the sender's. */
  get path(): readonly IModuleProvider[] {
    return this.#path;
  }

  /** Whether the event was vetoed. */
  get canceled(): boolean {
    return !!this.#veto;
  }

  /** The event provider of the instance that vetoed. */
  get canceledBy(): IModuleProvider | undefined {
    return this.#veto?.by;
  }

  /** Whether a listener has called `stopPropagation()`. */
  get stopped(): boolean {
    return this.#stopped;
  }

  /** Whether the event goes on to the parent. */
  get bubbles(): boolean {
    return this.#canBubble && !this.#stopped && !this.#veto;
  }

  /**
   * Vetoes a cancelable event: later listeners and ancestors do not get it.
   *
   * @example
   * modules.event.addEventListener('onCurrentContextChange', (event) => {
   *   if (isSaving) event.preventDefault();
   * });
   */
  preventDefault(): void {
    this.preventDefaultFor(this.#path.at(-1));
  }

  /** Vetoes on behalf of another instance, given by its event provider, so that `canceledBy` names that one. */
  preventDefaultFor(provider: IModuleProvider | undefined): void {
    if (this.cancelable && !SETTLED.get(this)) this.#veto ??= { by: provider };
  }

  /** Keeps the event from the parent. The other listeners of this instance still get it. */
  stopPropagation(): void {
    if (!SETTLED.get(this)) this.#stopped = true;
  }
}

/** Notes that `event` has come to `provider`. An event from the first release, or from Fusion, has no path. */
export function visit(event: FrameworkEvent, provider: IModuleProvider): void {
  const path = PATH.get(event);
  if (SETTLED.get(event)) path?.splice(0);
  path?.push(provider);
  SETTLED.set(event, false);
}
