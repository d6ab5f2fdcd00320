import type { AuthError } from '../../../modules/auth/errors.ts';
import type { AppModules } from '../../../modules/app/contract.ts';
import type { Mount } from '../mount/mount.ts';
import { notice } from '../dom/notice.ts';
import { type AppActions, noticesAbout } from './lazy-app-notices.ts';

export interface OutletActions extends AppActions {
  /** Signs in with the modules that the outlet has by then, since a notice outlasts the start of its root. */
  signIn: () => unknown;
}

/** What signing in takes. While a root starts, it has no more than `auth`. */
export type SignInModules = Pick<AppModules, 'auth'> & Partial<Pick<AppModules, 'app'>>;

/** Whether apps must wait for the user to sign in before they mount. */
export function awaitsSignIn({ auth }: SignInModules): boolean {
  return auth.enabled && auth.required && !auth.account;
}

/** For a sign-in button, which shows the failure. This reports it, unless the user closed the window. */
export async function signInByPopup({ auth, app }: SignInModules): Promise<void> {
  try {
    await auth.login({ behavior: 'popup' });
  } catch (error) {
    if ((error as AuthError).reason !== 'cancelled') app?.report({ level: 'error', phase: 'portal', error });
    throw error;
  }
}

function signInNotice(parent: SignInModules, { signIn }: OutletActions): HTMLElement | undefined {
  const { auth, app } = parent;
  // A nested outlet would only repeat the outer one's.
  if (app?.depth || !(awaitsSignIn(parent) || auth.interactionRequired)) return undefined;
  const message = auth.account ? 'Sign in again to continue.' : 'Sign in to use this app.';
  return notice('sign-in', message, ['Sign in', signIn]);
}

/** What an outlet shows above its app. */
export function noticesFor(
  parent: SignInModules,
  mount: Mount | undefined,
  actions: OutletActions,
): HTMLElement[] {
  const running = mount?.state === 'ready' ? noticesAbout(mount, actions) : [];
  return [signInNotice(parent, actions), ...running].filter((element) => element !== undefined);
}
