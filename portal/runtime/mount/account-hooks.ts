import type { AppModules } from '../../../modules/app/contract.ts';
import type { AuthAccount } from '../../../modules/auth/types.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import type { StandardConfigurator } from '../configurator.ts';
import type { CatchUp } from './account-changes.ts';

const loadChanges = lazyPart('its code for a change of account', () => import('./account-changes.ts'));

const followers = new WeakMap<AppModules, () => Promise<void> | undefined>();

/** Calls `onAccountChange` of an instance's modules for as long as it runs. `first` is whom they started for. */
export function followAccount(
  modules: AppModules,
  configurator: StandardConfigurator,
  first: AuthAccount | null,
): void {
  if (!configurator.modules.some((module) => !!module.onAccountChange)) return;
  const { app, auth } = modules;
  let changed = false;
  let catchUp: CatchUp | undefined;
  const run = async (): Promise<void> => {
    const { createCatchUp } = await loadChanges();
    await (catchUp ??= createCatchUp(modules, configurator, first))();
  };
  followers.set(modules, () => (changed ? run() : undefined));
  auth.account$.subscribe((account) => {
    changed ||= account?.id !== first?.id;
    if (changed) run().catch((error: unknown) => app.report({ level: 'error', phase: 'portal', error }));
  });
}

/**
 * Waits until an instance's modules have taken in the present account, and tries again for one that has failed to.
 * Gives no promise if the account has never changed.
 */
export function accountTakenIn(modules: AppModules): Promise<void> | undefined {
  return followers.get(modules)?.();
}
