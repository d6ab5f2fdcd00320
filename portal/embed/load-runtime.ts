// Part of the classic script, so it must stay small and ASCII.
import {
  importAgain,
  inTime,
  orOverdue,
  type Overdue,
  StalledError,
} from '../../modules/support/attempts.ts';
import { UNHURRIED, waitToRetry } from '../../modules/support/retry.ts';
import { probeScript } from '../../modules/support/script-download.ts';

export type Runtime = typeof import('./main.ts');

/** Puts the message in the outlets, which cannot show it themselves, until `arrival`. */
function tell(error: Error, arrival: Promise<unknown>): void {
  if (document.readyState === 'loading') {
    document.addEventListener('DOMContentLoaded', () => tell(error, arrival));
    return;
  }
  for (const outlet of document.querySelectorAll('portico-app:not(:defined)')) {
    const text = outlet.appendChild(new Text(error.message));
    void arrival.then(() => text.remove());
  }
  document.dispatchEvent(
    new CustomEvent('portico-error', { detail: { level: 'error', phase: 'portal', error } }),
  );
}

/** Downloads the runtime, for as long as that takes. `onFailure` hears of the first failure. */
export function loadRuntime(entry: string, onFailure: (error: Error) => void): Promise<Runtime> {
  const overdue: Overdue<Runtime> = new Set();
  const load = (): Promise<Runtime> => import(/* @vite-ignore */ entry);

  async function keepOn(cause: unknown): Promise<Runtime> {
    const stalled = cause instanceof StalledError;
    const fault = stalled ? undefined : await probeScript(entry);
    const problem = stalled
      ? cause.message
      : `${entry} ${fault?.problem ?? 'or a file that it imports failed to download'}`;
    const remedy =
      'Check the network, and that its server allows this origin (CORS). If this lasts, reload the page.';
    const error = new Error(`Portico could not load: ${problem}. ${remedy}`, { cause });
    tell(error, arrival);
    onFailure(error);
    for (let failures = 0; ; failures++) {
      const runtime =
        (await orOverdue(waitToRetry(fault, failures, undefined, UNHURRIED), overdue)) ??
        (await inTime(importAgain(load, entry, overdue), overdue, entry).catch(() => {}));
      if (runtime) return runtime;
    }
  }

  const arrival = inTime(load(), overdue, entry).catch(keepOn);
  return arrival;
}
