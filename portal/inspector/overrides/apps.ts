import { fetchDocument } from '../../../modules/documents/fetch-document.ts';
import { parseManifest } from '../../../modules/app/manifest.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { outletsIn } from '../../runtime/outlet/find-outlets.ts';
import type { AppOutlet } from '../../runtime/outlet/outlet.ts';
import type { Roster } from '../record/roster.ts';
import { manifestUrls } from './address.ts';

const TIMEOUT_MS = 10_000;

/** Reads the manifest at a typed address, so that a wrong one is found out before anything is stored. */
export async function findManifest(typed: string): Promise<{ url: string; appKey: string }> {
  const failures: unknown[] = [];
  for (const url of manifestUrls(typed)) {
    try {
      const request = (): Promise<Response> =>
        fetch(url, { cache: 'no-cache', signal: AbortSignal.timeout(TIMEOUT_MS) });
      const { content, baseUrl } = await fetchDocument(url, (read) => request().then(read));
      return { url, appKey: parseManifest(content, { source: url, baseUrl }).appKey };
    } catch (error) {
      failures.push(error);
    }
  }
  const [cause] = failures;
  const remedy = 'Is "portico dev" running there, and does this page\'s Content Security Policy allow it?';
  throw new Error(`${messageOf(cause)} ${remedy}`, { cause });
}

const outletsOf = (appKey: string): AppOutlet[] => outletsIn(document).filter(({ app }) => app === appKey);

/** Asks about the app's unsaved edits, wherever it shows. */
export async function mayRestartApp(appKey: string): Promise<boolean> {
  for (const { modules } of outletsOf(appKey)) {
    if (modules && !(await modules.navigation.confirmLeave())) return false;
  }
  return true;
}

/** Resolves once the outlet has stopped loading, and rejects with its error. */
async function started(outlet: AppOutlet): Promise<void> {
  while (outlet.state === 'loading') {
    await new Promise((resolve) => outlet.addEventListener('statechange', resolve, { once: true }));
  }
  if (outlet.error) throw outlet.error;
}

/**
 * Mounts an app afresh wherever it shows, and rejects if it does not start. Tells whether none of its earlier instances
 * is left: a hidden one, or one in a closed shadow root, is out of reach.
 */
export async function restartApp(appKey: string, roster: Roster): Promise<boolean> {
  const earlier = roster.instances.filter((instance) => instance.appKey === appKey);
  const outlets = outletsOf(appKey);
  for (const outlet of outlets) outlet.retry();
  await Promise.all(outlets.map(started));
  return earlier.every(({ state }) => state === 'disposed');
}
