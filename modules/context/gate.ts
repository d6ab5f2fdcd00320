import type { Observable } from 'rxjs';
import type { FrameworkEvent } from '../event/event.ts';
import type { IEventModuleProvider } from '../event/provider.ts';
import type { Attempt } from './attempt.ts';
import type { IContextProvider } from './contract.ts';
import { asChangeError, ContextChangeError } from './errors.ts';
import type { ContextEventMap } from './events.ts';
import type { Peer } from './peer.ts';
import type { Bearings } from './resolve.ts';
import type { ContextItem, Current, SetContextOptions } from './types.ts';

type EventType = keyof ContextEventMap;
type Detail<TType extends EventType> = ContextEventMap[TType]['detail'];
type Resolve = (item: ContextItem, bearings: Bearings) => Observable<ContextItem>;

/** Who hears an event: this instance's listeners alone, or its ancestors' too. */
type Audience = 'own' | 'ancestors';

/** A choice's events go up, and so do those about resolving. Those of following stay in their instance. */
const RESOLVING: Audience = 'ancestors';

/** The part of `path` that a choice may change, given where its event got to. */
function reachedBy(event: FrameworkEvent | undefined, path: Peer[]): Peer[] {
  if (!event) return path;
  const last = Math.max(
    0,
    path.findLastIndex(({ gate }) => gate.events && event.path?.includes(gate.events)),
  );
  // An instance that leaves no mark in the path, as it has no event module or is of the first release, takes
  // the choice unless a listener stopped it.
  const next = path[last + 1]?.gate;
  const passesOn = event.bubbles && !(next?.events && next.recordsPath);
  return passesOn ? path : path.slice(0, last + 1);
}

/** What stands between an item and one instance: its validation, its resolution and its listeners. */
export class Gate {
  declare readonly events: IEventModuleProvider | undefined;
  declare readonly isolated: boolean;
  readonly recordsPath = true;
  declare readonly resolve: Resolve;
  declare readonly provider: IContextProvider;

  constructor(
    provider: IContextProvider,
    resolve: Resolve,
    events: IEventModuleProvider | undefined,
    isolated: boolean,
  ) {
    this.provider = provider;
    this.resolve = resolve;
    this.events = events;
    this.isolated = isolated;
    if (!isolated) return;
    for (const type of ['onCurrentContextChange', 'onCurrentContextChanged']) {
      events?.addEventListener(type, (event) => event.stopPropagation());
    }
  }

  /**
   * What to start from when a neighbour holds `offered` because `chosen` was picked. Resolving back would lose
   * the pick, so it comes first; but an instance that names no types mirrors its neighbour.
   */
  prefer(offered: ContextItem | null, chosen: Current): ContextItem | null {
    const { provider } = this;
    try {
      if (!offered || !chosen || chosen === offered || !provider.validateContext(chosen)) return offered;
      return provider.contextTypes.length > 0 || !provider.validateContext(offered) ? chosen : offered;
    } catch {
      // If the validator throws for this one too, `admit` reports it.
      return offered;
    }
  }

  /** The item that this instance takes for `context`. */
  async admit(
    context: ContextItem | null,
    attempt: Attempt,
    { resolve, validate = resolve }: SetContextOptions,
    bearings: Bearings,
  ): Promise<ContextItem | null> {
    if (!context || !validate || this.provider.validateContext(context)) return context;
    if (!resolve) {
      this.tell('onSetContextValidationFailed', { context }, RESOLVING);
      throw new ContextChangeError('invalid', context);
    }
    await this.ask('onSetContextResolve', { context }, attempt, RESOLVING);
    const resolved = await attempt.lookUp(this.resolve(context, bearings)).catch((error: unknown) => {
      attempt.check();
      this.tell('onSetContextResolveFailed', { context, error }, RESOLVING);
      throw asChangeError(error, 'unresolvable', context);
    });
    attempt.check();
    await this.ask('onSetContextResolved', { context, resolved }, attempt, RESOLVING);
    return resolved;
  }

  tell<TType extends EventType>(type: TType, detail: Detail<TType>, audience: Audience): void {
    void this.#dispatch(this.events, type, detail, audience);
  }

  /** Rejects if a listener vetoes or throws, or if the change was overtaken in the meantime. */
  async ask<TType extends EventType>(
    type: TType,
    detail: Detail<TType> & { context: ContextItem | null },
    attempt: Attempt,
    audience: Audience,
    events = this.events,
  ): Promise<FrameworkEvent | undefined> {
    try {
      const event = await this.#dispatch(events, type, detail, audience, !attempt.told);
      attempt.check();
      if (event?.canceled) throw new ContextChangeError('vetoed', detail.context);
      return event;
    } catch (error) {
      throw asChangeError(error, 'vetoed', detail.context);
    }
  }

  /** Asks the listeners along `path`, which starts here, and gives the part of it that the choice may change. */
  async propose(detail: Detail<'onCurrentContextChange'>, path: Peer[], attempt: Attempt): Promise<Peer[]> {
    const event = await this.ask('onCurrentContextChange', detail, attempt, 'ancestors', nearestEvents(path));
    return reachedBy(event, path);
  }

  /** Tells the listeners along `path` of a change, and gives the part of it that the choice may go on to. */
  async announce(detail: Detail<'onCurrentContextChanged'>, path: Peer[]): Promise<Peer[]> {
    const event = await this.#dispatch(nearestEvents(path), 'onCurrentContextChanged', detail, 'ancestors');
    return reachedBy(event, path);
  }

  #dispatch(
    events: IEventModuleProvider | undefined,
    type: string,
    detail: unknown,
    audience: Audience,
    cancelable = false,
  ): Promise<FrameworkEvent> | undefined {
    const canBubble = audience === 'ancestors';
    return events?.dispatchEvent(type, { detail, source: this.provider, canBubble, cancelable });
  }
}

/** An instance with no event module sends its changes through the nearest ancestor that has one. */
function nearestEvents(path: Peer[]): IEventModuleProvider | undefined {
  return path.find(({ gate }) => gate.events)?.gate.events;
}
