// Asks the user whether to give up the edits that guards hold.
import type { Subscription } from 'rxjs';
import { askInBrowser } from './browser-question.ts';
import { onDeparture } from './departure.ts';
import type { Permission } from './history.ts';
import type { Place, Reason } from './place.ts';
import type { NavigationConfirm, NavigationGuard } from './types.ts';

export interface Registration {
  readonly guard: NavigationGuard;
  readonly owner: Place;
  /** The wait for the move that the user has agreed to, after which the guard's `onDiscard` is due. */
  departure?: Subscription;
}

/** Who puts a question: a guard with a confirmation of its own, or the tree for all the others. */
export interface Asker {
  confirm?: NavigationConfirm;
}

type Answer = 'leave' | 'stay' | 'withdrawn';

export interface Question {
  /** The guards that a yes lets go. */
  readonly about: Registration[];
  readonly answer: Promise<Answer>;
  withdraw(): void;
}

export interface GuardState {
  readonly registrations: ReadonlySet<Registration>;
  /** What was given to `setConfirm` and is still held. The latest is in use. */
  readonly confirmations: ReadonlySet<Asker>;
  /** The questions that are open. */
  readonly questions: Map<Asker, Question>;
  /** For each action, the guards whose edits the user has agreed to lose. */
  readonly agreed: WeakMap<object, Set<Registration>>;
  dirty(test: (registration: Registration) => boolean): Registration[];
  report(error: unknown): void;
}

/** Something that is about to happen, and the instances whose edits it would cost. */
interface Move {
  reason: Reason;
  action: object;
  affects: (owner: Place) => boolean;
}

const BROWSER: Asker = { confirm: askInBrowser };

async function agrees(
  guards: GuardState,
  asker: Asker,
  reason: Reason,
  signal: AbortSignal,
): Promise<boolean> {
  try {
    return Boolean(await asker.confirm?.(reason, { signal }));
  } catch (error) {
    if (!signal.aborted) guards.report(error);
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

/** An action that was agreed to may yet be vetoed or fail, so a yes counts only until the next action comes. */
function awaitDepartures({ registrations, agreed }: GuardState, { reason, action, affects }: Move): void {
  for (const each of registrations) {
    const { guard, owner } = each;
    if (!guard.onDiscard || !affects(owner)) continue;
    each.departure?.unsubscribe();
    if (!agreed.get(action)?.has(each)) continue;
    each.departure = onDeparture(owner, reason, () => void discard(guard, reason));
  }
}

/** A second click while the dialog is open waits for the same answer. */
function questionFor(guards: GuardState, registration: Registration, reason: Reason): Question {
  const { confirmations, questions } = guards;
  const hasOwn = ({ guard }: Registration): boolean => !!guard.confirm;
  const asker = hasOwn(registration) ? registration.guard : ([...confirmations].at(-1) ?? BROWSER);
  const open = questions.get(asker);
  if (open) {
    if (!open.about.includes(registration)) open.about.push(registration);
    return open;
  }
  // The tree's dialog names no app, so one yes holds for every guard that relies on it.
  const shares = (other: Registration): boolean =>
    other !== registration && (hasOwn(registration) ? other.guard === asker : !hasOwn(other));
  const withdrawal = new AbortController();
  let settle!: (answer: Answer) => void;
  const question: Question = {
    about: [registration, ...guards.dirty(shares)],
    answer: new Promise((resolve) => {
      settle = (answer) => {
        if (questions.get(asker) === question) questions.delete(asker);
        resolve(answer);
      };
    }),
    withdraw(): void {
      settle('withdrawn');
      withdrawal.abort();
    },
  };
  questions.set(asker, question);
  void agrees(guards, asker, reason, withdrawal.signal).then((leaves) => settle(leaves ? 'leave' : 'stay'));
  return question;
}

function nextToAsk(guards: GuardState, { action, affects }: Move): Registration | undefined {
  return guards.dirty((each) => affects(each.owner) && !guards.agreed.get(action)?.has(each))[0];
}

/** Looks again after each answer, as guards may have come, gone or become dirty while it was awaited. */
async function askInTurn(guards: GuardState, move: Move, first: Registration): Promise<boolean> {
  const agreed = guards.agreed.get(move.action) ?? new Set();
  guards.agreed.set(move.action, agreed);
  for (let next: Registration | undefined = first; next; next = nextToAsk(guards, move)) {
    const question = questionFor(guards, next, move.reason);
    const answer = await question.answer;
    if (answer === 'stay') return false;
    if (answer === 'leave') for (const registration of question.about) agreed.add(registration);
  }
  awaitDepartures(guards, move);
  return true;
}

export function askGuards(guards: GuardState, move: Move): Permission {
  awaitDepartures(guards, move);
  const first = nextToAsk(guards, move);
  return first ? askInTurn(guards, move, first) : true;
}

/** Where this code downloads on demand, starts that. */
export function prepareQuestions(): void {}
