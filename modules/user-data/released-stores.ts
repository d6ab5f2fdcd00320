// Apps that were built with Portico 0.1.0 know no tenures, and look for the present account's stores in a slot of
// the root. They and this copy must use the same store, or a view that the shell opens would not reach such an app.
import { slot } from '../support/copies.ts';
import type { TenureData } from './tenure-data.ts';

interface AccountStores {
  id: string | undefined;
  signal: AbortSignal;
  stores: Map<string, unknown>;
}

/** On the root's `app` provider. */
const ACCOUNT = /* @__PURE__ */ slot<AccountStores>('user-data.account', 1);

/**
 * The stores that such apps see, or nothing if they are another account's by now. A store that one of them has made
 * serves a single account id, so the set ends at a first sign-in too.
 */
export function releasedStores({ root, tenure, signal }: TenureData): Map<string, unknown> | undefined {
  const { app, auth } = root;
  const id = auth.account?.id;
  // Under a root of that release, apps unmount before the tenure has heard of the change.
  if (signal.aborted || id !== tenure.account?.id) return undefined;
  const known = ACCOUNT.get(app);
  if (known && known.id === id && !known.signal.aborted) return known.stores;
  const leaving = new AbortController();
  const following = auth.account$.subscribe({
    next: (account) => account?.id !== id && leaving.abort(),
    complete: () => leaving.abort(),
  });
  leaving.signal.addEventListener('abort', () => following.unsubscribe());
  const stores = new Map<string, unknown>();
  ACCOUNT.set(app, { id, signal: leaving.signal, stores });
  return stores;
}
