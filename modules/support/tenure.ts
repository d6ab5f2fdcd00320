// The one rule for accounts: a call, a cache, a store and an app belong to the tenure that they began in, and end
// or empty with it. Whatever starts such a thing notes the tenure at once, and never asks for the account later.
import type { Observable, Subscription } from 'rxjs';
import { slot } from './copies.ts';

interface Account {
  id: string;
}

/** The part of the auth module that says who is signed in. */
export interface AccountSource {
  readonly account: Account | null;
  readonly account$: Observable<Account | null>;
}

/**
 * The time from one account's departure to the next one's. A sign-in begins no new tenure, so what has waited for
 * it goes on. Other copies of the package use the public members.
 */
export class Tenure {
  /** Null until somebody signs in. It stays set after the end. */
  account: Account | null = null;
  /** Set by a sign-out, which ends a tenure even if its user had no account. */
  isOver?: boolean;
  readonly #controller = new AbortController();
  /** For requests. Listeners use `onEnd`, since Node warns of a signal that has many. */
  readonly signal = this.#controller.signal;
  readonly #listeners = new Set<() => void>();

  get ended(): boolean {
    return this.signal.aborted;
  }

  /** Once it has ended, the error for the calls that it has cut short. */
  get reason(): unknown {
    return this.signal.reason;
  }

  /** Calls back when the tenure ends, or now if it has. Returns a function that withdraws the callback. */
  onEnd(listener: () => void): () => void {
    if (this.ended) listener();
    else this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Settles as `work` does, or rejects with `reason` as soon as the tenure ends. */
  limit<T>(work: T | PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const withdraw = this.onEnd(() => reject(this.reason));
      void Promise.resolve(work).then(resolve, reject).then(withdraw);
    });
  }

  end(reason: unknown): void {
    this.#controller.abort(reason);
    for (const listener of this.#listeners) listener();
    this.#listeners.clear();
  }

  /** The tenure that holds once this account, or nobody, is signed in. If it is another, the caller ends this one. */
  after(account: Account | null): Tenure {
    const hasLeft = this.isOver ?? (this.account && this.account.id !== account?.id);
    const next = hasLeft ? new Tenure() : this;
    next.account = account;
    return next;
  }
}

/** On the auth module's builder and provider, and HTTP's provider. An app's gives the tenure that the app started in. */
export const TENURE = /* @__PURE__ */ slot<() => Tenure | undefined>('tenure', 1);

interface Page {
  tenure: number;
  /** The account that a tree of the page has last had. */
  accountId?: string;
  /** They must not throw. */
  readonly listeners: Set<() => void>;
}

const PAGE = /* @__PURE__ */ slot<Page>('page.tenure', 1);
let sharedPage: Page | undefined;

/** Every cached query asks for the page's tenure, so the slot is looked up only once. */
function thePage(): Page {
  if (!sharedPage)
    PAGE.set(globalThis, (sharedPage = PAGE.get(globalThis) ?? { tenure: 1, listeners: new Set() }));
  return sharedPage;
}

/** For what knows no account, such as a `Query`: a number that grows when an account leaves any tree of the page. */
export function pageTenure(): number {
  return thePage().tenure;
}

/** Calls back when the page's tenure has ended, and at a first sign-in. Returns a function that withdraws the callback. */
export function onPageAccount(listener: () => void): () => void {
  const { listeners } = thePage();
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/**
 * Gives a sign-in its tenures. A root does this before anybody else can subscribe, so whoever hears of the next
 * account finds that all of the last one's has ended.
 */
export function followAccounts(
  auth: AccountSource,
  reason = (): Error => new Error('The account has changed.'),
): void {
  let present = new Tenure().after(auth.account);
  TENURE.set(auth, () => present);
  auth.account$.subscribe((account) => {
    const [last, page] = [present, thePage()];
    present = last.after(account);
    if (present === last && (!account || account.id === page.accountId)) return;
    // A tree that starts with another account than the page's last one is a change for the page too.
    if (present !== last || page.accountId) page.tenure++;
    page.accountId = account?.id;
    if (present !== last) last.end(reason());
    for (const listener of [...page.listeners]) listener();
  });
}

/** The tenure of what begins now through this auth provider, which may be an earlier release's or a team's own. */
export function tenureOf(auth: AccountSource): Tenure {
  if (!TENURE.get(auth)) followAccounts(auth);
  return (TENURE.get(auth) as () => Tenure)();
}

/** Calls back each time that a tenure has ended: a signed-in account has signed out, or given way to another. */
export function onAccountLeft(auth: AccountSource, callback: () => void): Subscription {
  let tenure = tenureOf(auth);
  return auth.account$.subscribe(() => {
    if (!tenure.ended) return;
    tenure = tenureOf(auth);
    callback();
  });
}

/**
 * A cache: `create` makes it at its first use in each tenure. It also makes a new one after a first sign-in, since
 * a user may be told other things than a visitor was.
 */
export function perAccount<T>(present: () => Tenure | undefined, create: (tenure?: Tenure) => T): () => T {
  let kept: { tenure?: Tenure; id?: string; value: T } | undefined;
  return () => {
    const tenure = present();
    const id = tenure?.account?.id;
    if (!kept || kept.tenure !== tenure || kept.id !== id) kept = { tenure, id, value: create(tenure) };
    return kept.value;
  };
}
