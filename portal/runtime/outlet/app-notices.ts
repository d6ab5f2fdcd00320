// Downloaded when a running app is not on the page's context, or its release has changed.
import type { AppManifest } from '../../../modules/app/manifest.ts';
import type { ContextItem } from '../../../modules/context/index.ts';
import { INTERNALS } from '../../../modules/context/provider.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { type Action, notice, patient } from '../dom/notice.ts';
import type { Mount } from '../mount/mount.ts';
import { lookUpFailure } from './context-recovery.ts';

const nameOf = (item: ContextItem | null | undefined): string =>
  item ? `“${item.title ?? item.id}”` : 'no context';

/** Says so whenever an app is not on the context that the page around it shows. */
export function contextNotice(
  { modules, parent, manifest }: Mount,
  follow: () => unknown,
): HTMLElement | undefined {
  if (!modules || !manifest) return undefined;
  const { context } = modules;
  const own = context.currentContext;
  const shared = nameOf(parent.context.currentContext);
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

/** Compares only dotted numbers, since a version may be any text, such as a commit's hash. */
function isEarlier(a: string, b: string): boolean {
  const [first, second] = [a, b].map((version) => /^v?(\d+(\.\d+)+)/.exec(version)?.[1]);
  return !!first && !!second && first.localeCompare(second, 'en', { numeric: true }) < 0;
}

/** Offers the version that is listed in place of the running one or, if there is none, says so. */
export function releaseOffer(
  running: AppManifest,
  listed: AppManifest | undefined,
  update: () => unknown,
): HTMLElement {
  if (!listed) {
    const advice = 'You can finish what you are doing, but you cannot open it again.';
    return notice('update', `${running.displayName} has been withdrawn. ${advice}`);
  }
  const [from, to] = [running.build.version, listed.build.version];
  const reason = isEarlier(to, from) ? `, in place of ${from}, which was taken back` : '';
  return notice('update', `Version ${to} of ${listed.displayName} is available${reason}.`, [
    'Update',
    update,
  ]);
}
