import type { AuthError } from '../../../modules/auth/errors.ts';
import type { AppModules } from '../../../modules/app/contract.ts';
import type { ContextItem } from '../../../modules/context/index.ts';
import { INTERNALS } from '../../../modules/context/provider.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import type { Mount } from '../mount/mount.ts';
import { type Action, notice } from '../dom/notice.ts';
import { lookUpFailure } from './context-recovery.ts';
import { type OutletActions, releaseNotice } from './release-notice.ts';

const nameOf = (item: ContextItem | null | undefined): string =>
  item ? `“${item.title ?? item.id}”` : 'no context';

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

/** Shows only if what it tells of lasts for a moment. */
function patient(element: HTMLElement): HTMLElement {
  element.className = 'patient';
  return element;
}

/** Says so whenever an app is not on the context that the page around it shows. */
function contextNotice({ modules, parent, manifest }: Mount): HTMLElement | undefined {
  if (!modules || !manifest) return undefined;
  const { context } = modules;
  const own = context.currentContext;
  const shared = nameOf(parent.context.currentContext);
  const follow = async (): Promise<unknown> =>
    (await modules.navigation.confirmLeave()) && context.followParentAsync({ confirmed: true });
  const failure = lookUpFailure(modules);

  if (context.status === 'incompatible') {
    // The outlet around this one says so already.
    if (parent.context.status === 'incompatible') return undefined;
    const actions: Action[] = [['Try again', follow]];
    if (own) actions.push([`Go back to ${nameOf(own)}`, () => context.setCurrentContextAsync(own)]);
    // With levels, the parent's item may have plenty to show, only not where the line has ended.
    const end = INTERNALS.get(parent.context)?.node.line?.items.at(-1);
    const message = failure
      ? `${manifest.displayName} could not follow to ${shared}. ${messageOf(failure)}`
      : `${manifest.displayName} has nothing to show for ${end ? nameOf(end) : shared}. Choose another context.`;
    return notice('context', message, ...actions);
  }
  if (context.status === 'resolving' && own) {
    return patient(notice('context', `${manifest.displayName} is still changing from ${nameOf(own)}…`));
  }
  if (context.status === 'local' && own?.id !== parent.context.currentContext?.id) {
    const message = `${manifest.displayName} shows ${nameOf(own)}, while the rest of the page shows ${shared}.`;
    if (failure && own) {
      const share = (): Promise<unknown> => context.setCurrentContextAsync(own);
      return notice(
        'context',
        `${message} ${messageOf(failure)}`,
        ['Try again', share],
        ['Follow the page', follow],
      );
    }
    const element = notice('context', message, ['Follow the page', follow]);
    // A choice is also local for as long as the parent takes to resolve it, which is not worth a flash.
    return context.error ? element : patient(element);
  }
  return undefined;
}

/** What an outlet shows above its app. */
export function noticesFor(
  parent: SignInModules,
  mount: Mount | undefined,
  actions: OutletActions,
): HTMLElement[] {
  const running = mount?.state === 'ready' ? [contextNotice(mount), releaseNotice(mount, actions)] : [];
  return [signInNotice(parent, actions), ...running].filter((element) => element !== undefined);
}
