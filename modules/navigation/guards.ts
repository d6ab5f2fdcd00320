import type { Permission } from './history.ts';
import type { Place, ProbingGuard, Reason, TreeGuards } from './place.ts';
import {
  type Asker,
  askGuards,
  type GuardState,
  prepareQuestions,
  type Question,
  type Registration,
} from './questions.ts';
import type { NavigationConfirm, NavigationGuard } from './types.ts';

/** The guards of one tree, each with the instance that owns it. `questions.ts` asks the user about them. */
export class Guards implements TreeGuards, GuardState {
  readonly registrations = new Set<Registration>();
  readonly confirmations = new Set<Asker>();
  readonly questions = new Map<Asker, Question>();
  readonly agreed = new WeakMap<object, Set<Registration>>();

  readonly #onUnload = (event: Event): void => {
    if (this.dirty(({ guard }) => !(guard as ProbingGuard).probeFor).length > 0) event.preventDefault();
  };

  add(guard: NavigationGuard, owner: Place): () => void {
    if (typeof guard?.isDirty !== 'function') {
      throw new TypeError('A guard needs an "isDirty" function: addGuard({ isDirty: () => … }).');
    }
    const registration: Registration = { guard, owner };
    this.registrations.add(registration);
    prepareQuestions();
    // Only while there are guards, since the listener can keep a page out of the back/forward cache.
    globalThis.addEventListener?.('beforeunload', this.#onUnload);
    return () => {
      this.registrations.delete(registration);
      registration.departure?.unsubscribe();
      if (this.registrations.size === 0) globalThis.removeEventListener?.('beforeunload', this.#onUnload);
      this.review();
    };
  }

  addConfirm(confirm: NavigationConfirm): () => void {
    const asker = { confirm };
    this.confirmations.add(asker);
    return () => {
      this.confirmations.delete(asker);
      this.questions.get(asker)?.withdraw();
    };
  }

  review(): void {
    for (const question of [...this.questions.values()]) {
      if (!question.about.some((registration) => this.#isActive(registration))) question.withdraw();
    }
  }

  ask(reason: Reason, action: object, affects: (owner: Place) => boolean): Permission {
    const ask = (): Permission => askGuards(this, { reason, action, affects });
    const probes = [...this.registrations]
      .filter((each) => this.#isActive(each) && affects(each.owner))
      .flatMap(({ guard }) => (guard as ProbingGuard).probeFor?.(action) ?? []);
    return probes.length > 0 ? Promise.all(probes).then(ask) : ask();
  }

  dirty(test: (registration: Registration) => boolean): Registration[] {
    return [...this.registrations].filter(
      (each) => this.#isActive(each) && test(each) && this.#isDirty(each),
    );
  }

  report(error: unknown): void {
    console.error('A navigation guard failed, so its edits count as unsaved:', error);
  }

  #isActive(registration: Registration): boolean {
    return this.registrations.has(registration) && !registration.owner.isSuspended();
  }

  #isDirty({ guard }: Registration): boolean {
    try {
      return guard.isDirty();
    } catch (error) {
      this.report(error);
      return true;
    }
  }
}
