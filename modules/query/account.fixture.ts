import { BehaviorSubject } from 'rxjs';
import { followAccounts, tenureOf } from '../support/tenure.ts';

let count = 0;

interface Session {
  /** Signs the next account in. `early` runs once the page's tenure is a new one, before its listeners have heard. */
  change(early?: () => void): void;
  signOut(): void;
}

/** A sign-in with a new account, or with nobody yet. */
export function signIn(isSignedIn = true): Session {
  const next = (): { id: string } => ({ id: `account-${++count}` });
  const account$ = new BehaviorSubject(isSignedIn ? next() : null);
  const auth = { account$, account: account$.value };
  followAccounts(auth);
  return {
    change(early): void {
      if (early) tenureOf(auth).onEnd(early);
      account$.next(next());
    },
    signOut: () => account$.next(null),
  };
}
