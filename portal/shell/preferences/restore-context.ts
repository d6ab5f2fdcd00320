import type { Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import { INTERNALS } from '../../../modules/context/provider.ts';
import { keepTrying } from '../../../modules/support/retry.ts';
import type { Preferences } from './preferences.ts';

/** Chooses each account's last context again, unless the page or the user has made a choice first. */
export function restoreContext({ auth, context }: AppModules, preferences: Preferences): Subscription {
  const life = new AbortController();
  const internals = INTERNALS.get(context);
  let isDue = false;
  const restore = async (): Promise<void> => {
    const id = preferences.values.lastContext;
    if (!id || context.currentContext || context.status === 'resolving') return;
    await context.setCurrentContextByIdAsync(id, { resolve: true });
  };
  // After a change of account, the last one's context is still being cleared.
  const restoreWhenIdle = (): void => {
    if (!isDue || internals?.node.choosing) return;
    isDue = false;
    // The user did not ask for it, and the picker shows that there is none. An outage is reported at its source.
    keepTrying(restore, life.signal).catch(() => {});
  };
  const subscription = auth.account$.subscribe(() => {
    isDue = true;
    restoreWhenIdle();
  });
  subscription.add(internals?.watch?.(({ choosing }) => choosing).subscribe(restoreWhenIdle));
  subscription.add(() => life.abort());
  return subscription;
}
