import type { Subscription } from 'rxjs';
import type { Permission } from './history.ts';
import type { NavigationConfirm, NavigationGuard } from './types.ts';

export type Reason = Parameters<NavigationConfirm>[0];

interface Registration<TOwner> {
  readonly guard: NavigationGuard;
  readonly owner: TOwner;
  /** The wait for the move that the user has agreed to, after which the guard's `onDiscard` is due. */
  departure?: Subscription;
}

type OnDeparture<TOwner> = (owner: TOwner, reason: Reason, callback: () => void) => Subscription;

/** Who puts a question: a guard with a confirmation of its own, or the tree for all the others. */
interface Asker {
  confirm?: NavigationConfirm;
}

interface Question<TOwner> {
  /** The guards that a yes lets go. */
  readonly about: Registration<TOwner>[];
  readonly answer: Promise<'leave' | 'stay' | 'withdrawn'>;
  withdraw(): void;
}

const BROWSER: Asker = { confirm: () => globalThis.confirm?.('Discard your unsaved changes?') ?? false };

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

async function agrees(asker: Asker, reason: Reason, signal: AbortSignal): Promise<boolean> {
  try {
    return Boolean(await asker.confirm?.(reason, { signal }));
  } catch (error) {
    if (!signal.aborted) report(error);
    return false;
  }
}

async function discard(guard: NavigationGuard, reason: Reason): Promise<void> {
  try {
    await guard.onDiscard?.(reason);
  } catch (error) {
    console.error("A navigation guard's onDiscard failed:", error);
  }
}

/** The guards of one tree, each with the instance that owns it, and the questions that are open. */
export class Guards<TOwner extends { isSuspended(): boolean }> {
  readonly #registrations = new Set<Registration<TOwner>>();
  /** What was given to `setConfirm` and is still held. The latest is in use. */
  readonly #confirmations = new Set<Asker>();
  readonly #questions = new Map<Asker, Question<TOwner>>();
  /** For each action, the guards whose edits the user has agreed to lose. */
  readonly #agreed = new WeakMap<object, Set<Registration<TOwner>>>();
  readonly #onDeparture: OnDeparture<TOwner>;

  readonly #onUnload = (event: Event): void => {
    if (this.#dirty(() => true).length > 0) event.preventDefault();
  };

  constructor(onDeparture: OnDeparture<TOwner>) {
    this.#onDeparture = onDeparture;
  }

  add(guard: NavigationGuard, owner: TOwner): () => void {
    if (typeof guard?.isDirty !== 'function') {
      throw new TypeError('A guard needs an "isDirty" function: addGuard({ isDirty: () => … }).');
    }
    const registration: Registration<TOwner> = { guard, owner };
    this.#registrations.add(registration);
    // Only while there are guards, since the listener can keep a page out of the back/forward cache.
    globalThis.addEventListener?.('beforeunload', this.#onUnload);
    return () => {
      this.#registrations.delete(registration);
      registration.departure?.unsubscribe();
      if (this.#registrations.size === 0) globalThis.removeEventListener?.('beforeunload', this.#onUnload);
      this.review();
    };
  }

  addConfirm(confirm: NavigationConfirm): () => void {
    const asker = { confirm };
    this.#confirmations.add(asker);
    return () => {
      this.#confirmations.delete(asker);
      this.#questions.get(asker)?.withdraw();
    };
  }

  /** Withdraws each question whose guards have all gone or been hidden, since it may never be answered. */
  review(): void {
    for (const question of [...this.#questions.values()]) {
      if (!question.about.some((registration) => this.#isActive(registration))) question.withdraw();
    }
  }

  /** Asks for the dirty guards that `affects` picks. None is asked twice about the same `action`. */
  ask(reason: Reason, action: object, affects: (owner: TOwner) => boolean): Permission {
    const nextToAsk = (): Registration<TOwner> | undefined =>
      this.#dirty((each) => affects(each.owner) && !this.#agreed.get(action)?.has(each))[0];
    const awaitDepartures = (): void => this.#awaitDepartures(reason, action, affects);
    awaitDepartures();
    const first = nextToAsk();
    return first ? this.#askInTurn(reason, action, first, nextToAsk, awaitDepartures) : true;
  }

  /** An action that was agreed to may yet be vetoed or fail, so a yes counts only until the next action comes. */
  #awaitDepartures(reason: Reason, action: object, affects: (owner: TOwner) => boolean): void {
    for (const each of this.#registrations) {
      const { guard, owner } = each;
      if (!guard.onDiscard || !affects(owner)) continue;
      each.departure?.unsubscribe();
      if (!this.#agreed.get(action)?.has(each)) continue;
      each.departure = this.#onDeparture(owner, reason, () => void discard(guard, reason));
    }
  }

  #isActive(registration: Registration<TOwner>): boolean {
    return this.#registrations.has(registration) && !registration.owner.isSuspended();
  }

  #dirty(test: (registration: Registration<TOwner>) => boolean): Registration<TOwner>[] {
    return [...this.#registrations].filter(
      (each) => this.#isActive(each) && test(each) && isDirty(each.guard),
    );
  }

  /** Looks again after each answer, as guards may have come, gone or become dirty while it was awaited. */
  async #askInTurn(
    reason: Reason,
    action: object,
    first: Registration<TOwner>,
    nextToAsk: () => Registration<TOwner> | undefined,
    onAgreed: () => void,
  ): Promise<boolean> {
    const agreed = this.#agreed.get(action) ?? new Set();
    this.#agreed.set(action, agreed);
    for (let next: typeof first | undefined = first; next; next = nextToAsk()) {
      const question = this.#questionFor(next, reason);
      const answer = await question.answer;
      if (answer === 'stay') return false;
      if (answer === 'leave') for (const registration of question.about) agreed.add(registration);
    }
    onAgreed();
    return true;
  }

  /** A second click while the dialog is open waits for the same answer. */
  #questionFor(registration: Registration<TOwner>, reason: Reason): Question<TOwner> {
    const hasOwn = ({ guard }: Registration<TOwner>): boolean => !!guard.confirm;
    const asker = hasOwn(registration) ? registration.guard : ([...this.#confirmations].at(-1) ?? BROWSER);
    const open = this.#questions.get(asker);
    if (open) {
      if (!open.about.includes(registration)) open.about.push(registration);
      return open;
    }
    // The tree's dialog names no app, so one yes holds for every guard that relies on it.
    const shares = (other: Registration<TOwner>): boolean =>
      other !== registration && (hasOwn(registration) ? other.guard === asker : !hasOwn(other));
    const withdrawal = new AbortController();
    let settle!: (answer: 'leave' | 'stay' | 'withdrawn') => void;
    const question: Question<TOwner> = {
      about: [registration, ...this.#dirty(shares)],
      answer: new Promise((resolve) => {
        settle = (answer) => {
          if (this.#questions.get(asker) === question) this.#questions.delete(asker);
          resolve(answer);
        };
      }),
      withdraw(): void {
        settle('withdrawn');
        withdrawal.abort();
      },
    };
    this.#questions.set(asker, question);
    void agrees(asker, reason, withdrawal.signal).then((leaves) => settle(leaves ? 'leave' : 'stay'));
    return question;
  }
}
