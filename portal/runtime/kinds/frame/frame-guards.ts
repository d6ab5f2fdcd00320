import type { INavigationProvider } from '../../../../modules/navigation/types.ts';
import type { ProbingGuard } from '../../../../modules/navigation/place.ts';
import type { Connection } from './connection.ts';

/** A page that is too busy to answer must not hold the user. */
export const PROBE_TIMEOUT_MS = 1000;

/** A frame's two guards: what it has said with `setDirty`, and what its `beforeunload` handlers say when asked. */
export class FrameGuards {
  isDirty = false;
  readonly #connection: Connection;
  /** A choice of context asks again just before the app moves. */
  readonly #probedActions = new WeakSet<object>();
  readonly #waiting = new Map<number, (objects: boolean) => void>();
  #lastProbe = 0;
  #objects = false;

  /** `keepsDocument` says whether an action only moves within the page, for which a browser would not ask either. */
  constructor(
    navigation: INavigationProvider,
    connection: Connection,
    keepsDocument: (action: object) => boolean,
  ) {
    this.#connection = connection;
    let isDiscardDue = false;
    // The user may have agreed for both guards.
    const onDiscard = (): void => {
      if (isDiscardDue) return;
      isDiscardDue = true;
      setTimeout(() => {
        isDiscardDue = false;
        connection.send({ type: 'discard' });
      });
    };
    const ofHandlers: ProbingGuard = {
      onDiscard,
      isDirty: () => this.#objects,
      probeFor: (action) => {
        if (this.#probedActions.has(action)) return undefined;
        this.#probedActions.add(action);
        this.#objects = false;
        return connection.isJoined && !keepsDocument(action) ? this.#probe() : undefined;
      },
    };
    navigation.addGuard({ isDirty: () => this.isDirty, onDiscard });
    navigation.addGuard(ofHandlers);
  }

  onProbed(probe: number, objects: boolean): void {
    this.#waiting.get(probe)?.(objects);
  }

  /** The document has gone, and its edits with it. */
  reset(): void {
    this.isDirty = this.#objects = false;
    for (const settle of this.#waiting.values()) settle(false);
  }

  async #probe(): Promise<void> {
    const probe = ++this.#lastProbe;
    this.#objects = await new Promise<boolean>((resolve) => {
      this.#waiting.set(probe, resolve);
      this.#connection.send({ type: 'probe', probe });
      setTimeout(resolve, PROBE_TIMEOUT_MS, false);
    });
    this.#waiting.delete(probe);
  }
}
