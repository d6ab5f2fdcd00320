import type { AppModules } from '../../../modules/app/contract.ts';
import { storedOverrides } from '../../../modules/service-discovery/overrides.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import { Outage } from '../../../modules/support/outage.ts';
import { keepTrying } from '../../../modules/support/retry.ts';

const loadBadge = lazyPart('the badge for overrides', () => import('./override-badge.ts'));

/** Keeps the badge true. It polls, since an override can be stored from the console, and storage has no event for its own page. */
export function watchOverrides(modules: AppModules, signal: AbortSignal): void {
  const outage = new Outage((error) => modules.app.report({ level: 'error', phase: 'portal', error }));
  const onFailure = (error: unknown): void => outage.fail(error);
  let badge: Promise<Awaited<ReturnType<typeof loadBadge>> | void> | undefined;
  const look = async (): Promise<void> => {
    if (modules.app.overrides.size > 0 || storedOverrides()) {
      badge ??= keepTrying(loadBadge, signal, onFailure).catch(onFailure);
    }
    (await badge)?.updateOverrideBadge(modules, signal.aborted);
  };
  // Where storage is blocked, nothing is overridden.
  const poll = (): void => void look().catch(() => {});
  const timer = setInterval(poll, 1000);
  signal.addEventListener('abort', () => {
    clearInterval(timer);
    poll();
  });
  poll();
}
