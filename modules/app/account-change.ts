import type { Subscription } from 'rxjs';
import type { IAuthProvider } from '../auth/types.ts';

/** Calls back when a signed-in account signs out or gives way to another. A first sign-in is not that. */
export function onAccountLeft(auth: IAuthProvider, callback: () => void): Subscription {
  let id = auth.account?.id;
  return auth.account$.subscribe((account) => {
    const left = id !== undefined && id !== account?.id;
    id = account?.id;
    if (left) callback();
  });
}
