import type { Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import { keepTrying } from '../../../modules/support/retry.ts';
import type { Preferences } from './preferences.ts';

/** Chooses each account's last context again, unless the page or the user has made a choice first. */
export function restoreContext({ auth, context }: AppModules, preferences: Preferences): Subscription {
  const life = new AbortController();
  const restore = async (): Promise<void> => {
    const id = preferences.values.lastContext;
    if (!id || context.currentContext || context.status === 'resolving') return;
    await context.setCurrentContextByIdAsync(id, { resolve: true });
  };
  // The user did not ask for it, and the picker shows that there is none. An outage is reported at its source.
  const subscription = auth.account$.subscribe(() => void keepTrying(restore, life.signal).catch(() => {}));
  subscription.add(() => life.abort());
  return subscription;
}
