import type { IEventModuleProvider } from '../event/provider.ts';
import { asChangeError, ContextChangeError } from './errors.ts';
import type { ContextEventMap } from './events.ts';
import type { IContextProvider } from './provider.ts';
import type { ContextItem, Current, SetContextOptions } from './types.ts';

type Detail<TType extends keyof ContextEventMap> = ContextEventMap[TType]['detail'];
type ChangeType = 'onCurrentContextChange' | 'onCurrentContextChanged';
type Resolve = (item: ContextItem, keep?: Current) => Promise<ContextItem>;

/** One run of a change through an instance. */
export interface Attempt {
  /** Throws once the change is no longer wanted. */
  check(): void;
  /** Listeners are told, not asked: those of a hidden app, and those of a forced change. */
  told?: boolean;
}

/** What stands between an item and one instance: its validation, its resolution and its listeners. */
export class Gate {
  readonly events: IEventModuleProvider | undefined;
  readonly isolated: boolean;
  readonly #provider: IContextProvider;
  readonly #resolve: Resolve;

  constructor(
    provider: IContextProvider,
    resolve: Resolve,
    events: IEventModuleProvider | undefined,
    isolated: boolean,
  ) {
    this.#provider = provider;
    this.#resolve = resolve;
    this.events = events;
    this.isolated = isolated;
  }

  /**
   * What to start from when a neighbour holds `offered` because `chosen` was picked. Resolving back would lose
   * the pick, so it comes first; but an instance that names no types mirrors its neighbour.
   */
  prefer(offered: ContextItem | null, chosen: Current): ContextItem | null {
    const provider = this.#provider;
    try {
      if (!offered || !chosen || chosen === offered || !provider.validateContext(chosen)) return offered;
      return provider.contextTypes.length > 0 || !provider.validateContext(offered) ? chosen : offered;
    } catch {
      // If the validator throws for this one too, `admit` reports it.
      return offered;
    }
  }

  /** The item that this instance takes for `context`. `keep` is preferred among the related ones. */
  admit(
    context: ContextItem | null,
    attempt: Attempt,
    { resolve, validate = resolve }: SetContextOptions = {},
    keep?: Current,
  ): ContextItem | null | Promise<ContextItem> {
    if (!context || !validate || this.#provider.validateContext(context)) return context;
    if (resolve) return this.#findRelated(context, attempt, keep);
    this.tell('onSetContextValidationFailed', { context }, true);
    throw new ContextChangeError('invalid', context);
  }

  async #findRelated(context: ContextItem, attempt: Attempt, keep: Current): Promise<ContextItem> {
    await this.ask('onSetContextResolve', { context }, attempt, true);
    const resolved = await this.#resolve(context, keep).catch((error: unknown) => {
      attempt.check();
      this.tell('onSetContextResolveFailed', { context, error }, true);
      throw asChangeError(error, 'unresolvable', context);
    });
    attempt.check();
    await this.ask('onSetContextResolved', { context, resolved }, attempt, true);
    return resolved;
  }

  tell<TType extends keyof ContextEventMap>(type: TType, detail: Detail<TType>, canBubble = false): void {
    void this.events?.dispatchEvent(type as string, { detail, source: this.#provider, canBubble });
  }

  /** Rejects if a listener vetoes or throws, or if the change was overtaken in the meantime. */
  async ask<TType extends keyof ContextEventMap>(
    type: TType,
    detail: Detail<TType> & { context: ContextItem | null },
    attempt: Attempt,
    canBubble = false,
    events = this.events,
  ): Promise<void> {
    const init = { detail, source: this.#provider, canBubble, cancelable: !attempt.told };
    try {
      const event = await events?.dispatchEvent(type as string, init);
      attempt.check();
      if (event?.canceled) throw new ContextChangeError('vetoed', detail.context);
    } catch (error) {
      throw asChangeError(error, 'vetoed', detail.context);
    }
  }

  /**
   * Sends a change event up `path`, which starts with this instance, and gives the part of the path that it
   * reached: a choice goes as far as its events do. With `attempt` the event can be vetoed. A `contained` one
   * stays here, and counts as reaching everyone unless a listener stops it.
   */
  async raise<TType extends ChangeType, TNode extends { gate: Gate }>(
    type: TType,
    detail: Detail<TType>,
    path: TNode[],
    attempt?: Attempt,
    contained?: boolean,
  ): Promise<TNode[]> {
    const events = path.find(({ gate }) => gate.events)?.gate.events;
    let reach = events ? 1 : path.length;
    const probes = path.map(({ gate }, index) =>
      gate.events?.addEventListener(type as string, (event) => {
        if (event.detail !== detail) return;
        const unheard = contained || !path[index + 1]?.gate.events;
        reach = unheard && event.bubbles ? path.length : index + 1;
        if (contained || gate.isolated) event.stopPropagation();
      }),
    );
    try {
      await (attempt
        ? this.ask(
            'onCurrentContextChange',
            detail as Detail<'onCurrentContextChange'>,
            attempt,
            true,
            events,
          )
        : events?.dispatchEvent(type as string, { detail, source: this.#provider }));
    } finally {
      for (const remove of probes) remove?.();
    }
    return path.slice(0, reach);
  }
}
