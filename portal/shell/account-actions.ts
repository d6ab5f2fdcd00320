import type { AppNotification } from '../../modules/app/contract.ts';
import { messageOf } from '../../modules/support/message-of.ts';
import type { SignInModules } from '../runtime/outlet/outlet-notices.ts';

interface Notifier {
  notify(notification: AppNotification): void;
}

/** Resolves to whether it worked. If not, the user has been told. */
async function attempt(
  title: string,
  work: Promise<unknown>,
  { app }: SignInModules,
  user: Notifier,
): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    const cancelled = (error as { reason?: string }).reason === 'cancelled';
    if (!cancelled) app?.report({ level: 'error', phase: 'portal', error });
    user.notify({ title, message: messageOf(error), level: cancelled ? 'info' : 'error' });
    return false;
  }
}

/** By popup, so that nothing on the page is lost. */
export function signIn(modules: SignInModules, user: Notifier): Promise<boolean> {
  return attempt('You were not signed in', modules.auth.login({ behavior: 'popup' }), modules, user);
}

export function signOut(modules: SignInModules, user: Notifier): Promise<boolean> {
  return attempt('Signing out did not finish', modules.auth.logout(), modules, user);
}
