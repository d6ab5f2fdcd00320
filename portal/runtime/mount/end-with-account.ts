import type { AppModules } from '../../../modules/app/contract.ts';
import { SCOPE } from '../../../modules/app/scope.ts';
import type { Tenure } from '../../../modules/support/tenure.ts';

/** Closes two ways in which an app could still reach the next account, in the time that it takes to unmount. */
export function endWithAccount(modules: AppModules, tenure: Tenure, life: AbortSignal): void {
  const { app, auth, context } = modules;
  // Otherwise a dispose hook could make a last choice of context.
  const withdraw = tenure.onEnd(() => context.dispose());
  life.addEventListener('abort', withdraw);

  // An app that was built with Portico 0.1.0 asks its scope's root who is signed in at each write, and keeps the
  // stores on that root's `app`. Once its account has left, it gets its own two instead.
  const scope = SCOPE.get(app);
  if (!scope) return;
  const { root } = scope;
  Object.defineProperty(scope, 'root', { get: () => (tenure.ended ? { ...root, app, auth } : root) });
}
