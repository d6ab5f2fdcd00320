import type { Permission } from './history.ts';
import type { NavigationConfirm, NavigationGuard } from './types.ts';

type Reason = Parameters<NavigationConfirm>[0];

/** Who puts a question: a guard with a confirmation of its own, or the tree for all the others. */
type Asker = { confirm?: NavigationConfirm };

function report(error: unknown): void {
  console.error('A navigation guard failed, so its edits count as unsaved:', error);
}

function isDirty(guard: NavigationGuard): boolean {
  try {
    return guard.isDirty();
  } catch (error) {
    report(error);
    return true;
  }
}

/** The guards of one tree, each with the instance that owns it. */
export class Guards<TOwner extends { suspended: boolean }> {
  confirm: NavigationConfirm = () => globalThis.confirm?.('Discard your unsaved changes?') ?? false;
  readonly #all = new Set<{ guard: NavigationGuard; owner: TOwner }>();
  readonly #openQuestions = new Map<Asker, Promise<boolean>>();
  readonly #askedFor = new WeakMap<object, Set<Asker>>();

  readonly #onUnload = (event: Event): void => {
    if (this.#dirty(() => true).length > 0) event.preventDefault();
  };

  add(guard: NavigationGuard, owner: TOwner): () => void {
    if (typeof guard?.isDirty !== 'function') {
      throw new TypeError('A guard needs an "isDirty" function: addGuard({ isDirty: () => … }).');
    }
    const entry = { guard, owner };
    this.#all.add(entry);
    // Only while there are guards, since the listener can keep a page out of the back/forward cache.
    globalThis.addEventListener?.('beforeunload', this.#onUnload);
    return () => {
      this.#all.delete(entry);
      if (this.#all.size === 0) globalThis.removeEventListener?.('beforeunload', this.#onUnload);
    };
  }

  /** Asks for the dirty guards that `affects` picks. No question is put twice for the same `action`. */
  ask(reason: Reason, action: object, affects: (owner: TOwner) => boolean): Permission {
    const dirty = this.#dirty(affects);
    if (dirty.length === 0) return true;
    const asked = this.#askedFor.get(action) ?? new Set();
    this.#askedFor.set(action, asked);
    return this.#askInTurn(reason, dirty, asked);
  }

  #dirty(affects: (owner: TOwner) => boolean): NavigationGuard[] {
    return [...this.#all]
      .filter(({ guard, owner }) => !owner.suspended && affects(owner) && isDirty(guard))
      .map(({ guard }) => guard);
  }

  async #askInTurn(reason: Reason, guards: NavigationGuard[], asked: Set<Asker>): Promise<boolean> {
    for (const guard of guards) {
      const asker = guard.confirm ? guard : this;
      if (asked.has(asker)) continue;
      asked.add(asker);
      // A second click while the dialog is open waits for the same answer.
      const answer =
        this.#openQuestions.get(asker) ??
        this.#put(asker, reason).finally(() => this.#openQuestions.delete(asker));
      this.#openQuestions.set(asker, answer);
      if (!(await answer)) return false;
    }
    return true;
  }

  async #put(asker: Asker, reason: Reason): Promise<boolean> {
    try {
      return Boolean(await asker.confirm?.(reason));
    } catch (error) {
      report(error);
      return false;
    }
  }
}
