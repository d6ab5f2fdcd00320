import { DocumentError } from '../../../modules/documents/json-document.ts';
import { importAgain, inTime, type Overdue, StalledError } from '../../../modules/support/attempts.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { isTransient } from '../../../modules/support/retry.ts';
import { isDownloadFailure, probeScript } from '../../../modules/support/script-download.ts';
import { withinTime } from '../../../modules/support/within-time.ts';
import type { PortalConfigurator } from '../configurator.ts';
import type { PortalConfig } from './config.ts';

/**
 * Adds a team's own modules and settings, after those of the config file. It may be async. Portico always passes
 * `{ config }`. That is typed as a rest parameter, so that code may still call such a function without it.
 *
 * @example
 * portal.configure = (configurator, { config }) => {
 *   configurator.configureHttpClient('registry', config.environment.registry);
 * };
 */
export type PortalInitiator = (
  configurator: PortalConfigurator,
  ...args: { config: PortalConfig }[]
) => unknown;

/**
 * What a platform file exports.
 *
 * @example
 * export const configure: Platform['configure'] = (configurator, { config }) => {
 *   configurator.configureHttpClient('registry', config.environment.registry);
 * };
 */
export interface Platform {
  configure(configurator: PortalConfigurator, args: { config: PortalConfig }): unknown;
}

/** The files that have been asked for. Page-wide on purpose, as the browser's module map is. */
const downloads = new Map<string, { overdue: Overdue<Platform>; arrived?: Platform }>();

function failed(source: string, when: string, cause: unknown): DocumentError {
  return new DocumentError(
    source,
    `the platform failed ${when} (${messageOf(cause)}). Correct that file, and try again.`,
    { cause },
  );
}

async function explain(url: string, cause: unknown): Promise<DocumentError> {
  const stalled = cause instanceof StalledError;
  if (!stalled && !isDownloadFailure(cause)) return failed(url, 'as it was imported', cause);
  const fault = stalled ? undefined : await probeScript(url);
  const problem = stalled
    ? cause.message
    : `the platform ${fault?.problem ?? 'or a file that it imports failed to download'}`;
  const remedy = `Check "platform" in the config, the network, and that its server allows this origin (CORS).`;
  // A page in the place of a script is also what a hotel's network sends.
  const transient = !fault?.response || fault.response.ok || isTransient(fault);
  return new DocumentError(url, `${problem}. ${remedy}`, { cause, transient });
}

/** Imports a platform file. The first attempt asks for exactly `url`, which the page may have preloaded. */
export async function importPlatform(url: string): Promise<Platform> {
  const earlier = downloads.get(url);
  const download = earlier ?? { overdue: new Set() };
  const { overdue } = download;
  downloads.set(url, download);
  const load = (): Promise<Platform> => import(/* @vite-ignore */ /* webpackIgnore: true */ url);
  try {
    return (download.arrived ??= await inTime(
      earlier ? importAgain(load, url, overdue) : load(),
      overdue,
      'the platform',
    ));
  } catch (cause) {
    throw await explain(url, cause);
  }
}

/** Runs a platform's `configure`. `source` names the platform in errors. */
export async function runPlatform(
  platform: Platform,
  source: string,
  loadTimeout: number,
  ...args: Parameters<Platform['configure']>
): Promise<void> {
  if (typeof platform.configure !== 'function') {
    const remedy = 'Add "export function configure(configurator, { config })" to it, and reload the page.';
    throw new DocumentError(source, `the platform exports no "configure". ${remedy}`);
  }
  try {
    await withinTime('It', () => platform.configure(...args), loadTimeout);
  } catch (cause) {
    throw failed(source, 'in its "configure"', cause);
  }
}
