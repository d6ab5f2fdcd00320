import type { ModulesRef } from '../core/types.ts';
import { slot } from '../support/copies.ts';
import { taskNumber } from '../support/next-task.ts';
import { ContextChangeError } from './errors.ts';
import { type Peer, subtreeOf } from './peer.ts';
import type { Current } from './types.ts';

/** How many changes in a row an instance may answer with a choice of its own. */
export const MAX_RETORTS = 50;

/** The part of the app module's slot that names an instance. */
const SCOPE = /* @__PURE__ */ slot<{ env?: { manifest: { appKey: string } } }>('app.scope', 1);

/**
 * Stops an instance that chooses again whenever the context changes. Two of those would undo each other's choices
 * for ever, and freeze the page.
 */
export class Retorts {
  count = 0;
  readonly #modules: () => ModulesRef | undefined;
  readonly #onError: (error: unknown) => void;
  #lastId?: string | null;
  #movedInTask?: number;
  #movedSinceChoice = false;

  constructor(modules: () => ModulesRef | undefined, onError: (error: unknown) => void) {
    this.#modules = modules;
    this.#onError = onError;
  }

  get name(): string {
    const { app, context } = this.#modules() ?? {};
    const appKey = SCOPE.get(app)?.env?.manifest.appKey;
    return appKey
      ? `"${appKey}"`
      : `the instance that takes ${context?.contextTypes.join(' or ') || 'any type'}`;
  }

  noteMove(): void {
    if (this.#lastId === undefined) return;
    this.#movedInTask = taskNumber();
    this.#movedSinceChoice = true;
  }

  /** Counts a choice, and gives its error if it is one too many. It `interrupts` if the last one is still spreading. */
  refusalOf(target: Current | string, chooser: Peer, interrupts: boolean): ContextChangeError | undefined {
    const id = typeof target === 'string' ? target : (target?.id ?? null);
    const before = this.count;
    // A user's choice comes in a task of its own, and a script that awaits one item after another repeats none.
    if (this.#lastId === undefined || this.#movedInTask !== taskNumber()) this.count = 0;
    else if (this.#movedSinceChoice) this.count = interrupts || id === this.#lastId ? before + 1 : 0;
    this.#movedSinceChoice = false;
    this.#lastId = id;
    if (this.count <= MAX_RETORTS) return undefined;

    const names = subtreeOf(chooser.lineage.at(-1) as Peer).flatMap(({ retorts }) =>
      retorts && retorts.count > 1 ? retorts.name : [],
    );
    const cause = new Error(
      `${names.join(' and ')} chose again at ${MAX_RETORTS} changes in a row. ` +
        'To keep an app on its own item, veto "onParentContextChanged" instead.',
    );
    const error = new ContextChangeError('vetoed', target, { cause });
    if (before === MAX_RETORTS) this.#onError(error);
    return error;
  }
}
