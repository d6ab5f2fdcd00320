import { AppError } from '../../../modules/app/errors.ts';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { freshAddress, giveUpOn, orOverdue, type Overdue } from '../../../modules/support/attempts.ts';
import { slot } from '../../../modules/support/copies.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { failedAddress, isDownloadFailure, watchScripts } from '../../../modules/support/script-download.ts';
import { diagnose } from './diagnose.ts';
import { noteEvaluation } from './entry-evaluation.ts';
import { tolerateTakenTags } from './taken-tags.ts';

export type EntryModule = Record<string, unknown>;

/** An entry arrived, and threw as it was evaluated. */
export class EntryThrewError extends AppError {}

interface Download {
  url: string;
  integrity?: string;
  credentials?: RequestCredentials;
  /** Shared by the downloads of one build. */
  overdue: Overdue<EntryModule>;
  /** The version that each app expected here. An entry whose name has no hash changes in place. */
  versions: Map<string, string>;
  /** `overdue`: somebody gave up waiting, but it may still arrive. */
  state: 'pending' | 'overdue' | 'arrived' | 'failed';
  /** Whether the previous download failed though the entry itself was there. */
  dependencyFailed?: boolean;
  preloaded?: Promise<boolean>;
  module?: Promise<EntryModule>;
}

// Page-wide on purpose: it mirrors the browser's module map, which is page-wide too.
const downloads = new Map<string, Download>();
/** The keys of the apps of which some build has run, and may have defined tags. */
export const ran = new Set<string>();

/** Tells the loader in an app that the plugin built to send cookies for its other files too. */
const COOKIE_FOLDERS = slot<Set<string>>('cookie-folders', 1);

/** Browsers remember a URL's outcome, so a retry, another version or another hash needs a new URL. */
function downloadOf({
  appKey,
  build: { entryPoint, integrity, version, credentials },
}: AppManifest): Download {
  const last = downloads.get(entryPoint);
  const same = last && last.integrity === integrity && (last.versions.get(appKey) ?? version) === version;
  if (same && (last.state === 'pending' || last.state === 'arrived')) {
    last.versions.set(appKey, version);
    return last;
  }
  const download: Download = {
    url: last ? freshAddress(entryPoint) : entryPoint,
    integrity,
    credentials,
    overdue: same ? last.overdue : new Set(),
    versions: new Map([[appKey, version]]),
    state: 'pending',
    dependencyFailed: last?.dependencyFailed,
  };
  downloads.set(entryPoint, download);
  return download;
}

/** Puts the entry in the module map without running it. This is the only way to check its hash or send cookies. */
function preload(download: Download): Promise<boolean> {
  download.preloaded ??= new Promise((resolve) => {
    const link = document.createElement('link');
    const settle = ({ type }: Event): void => {
      link.remove();
      if (type === 'error') download.state = 'failed';
      resolve(type === 'load');
    };
    if (download.credentials === 'include') {
      link.crossOrigin = 'use-credentials';
      const folders = COOKIE_FOLDERS.get(globalThis) ?? new Set();
      COOKIE_FOLDERS.set(globalThis, folders.add(new URL('.', download.url).href));
    }
    Object.assign(link, { rel: 'modulepreload', integrity: download.integrity ?? '', href: download.url });
    link.addEventListener('load', settle);
    link.addEventListener('error', settle);
    document.head.append(link);
  });
  return download.preloaded;
}

/**
 * The file that an app's own loader, from the build plugin, says that it could not get. That loader is in
 * deployed bundles, where it throws a plain error, so its wording is all there is to go by.
 */
function missingFileOf(error: unknown): string | undefined {
  return /^(https?:\S+) failed to download, or/.exec(messageOf(error))?.[1];
}

async function explain(
  manifest: AppManifest,
  download: Download,
  requested: string[],
  cause?: unknown,
): Promise<AppError> {
  const { appKey, build } = manifest;
  const missing = missingFileOf(cause);
  const named = missing ?? (isDownloadFailure(cause) ? failedAddress(cause) : undefined);
  const suspects =
    named && named !== download.url ? [named] : requested.filter((url) => url !== download.url);
  const { problem, reason, dependencyFailed } = await diagnose(build, suspects, download.dependencyFailed);
  download.dependencyFailed = dependencyFailed;
  const said = missing ? ` ${messageOf(cause)}` : '';
  return new AppError(appKey, 'load', `${build.entryPoint} ${problem}${said}`, { cause, reason });
}

async function importEntry(manifest: AppManifest, download: Download): Promise<EntryModule> {
  const requested = watchScripts();
  const needsLink = download.integrity || download.credentials === 'include' || download.overdue.size > 0;
  if (needsLink && !(await preload(download))) throw await explain(manifest, download, requested());
  const stopTolerating = tolerateTakenTags(manifest);
  try {
    return await noteEvaluation(import(/* @vite-ignore */ download.url));
  } catch (cause) {
    download.state = 'failed';
    if (isDownloadFailure(cause) || missingFileOf(cause))
      throw await explain(manifest, download, requested(), cause);
    const problem = `${manifest.build.entryPoint} threw: ${messageOf(cause)}`;
    throw new EntryThrewError(manifest.appKey, 'load', problem, { cause });
  } finally {
    stopTolerating();
    requested();
  }
}

async function run(manifest: AppManifest, download: Download): Promise<EntryModule> {
  // The new download is only preloaded meanwhile, so that the app does not run twice if an overdue one wins.
  const { overdue } = download;
  const late =
    overdue.size > 0
      ? await orOverdue(
          preload(download).then(() => {}),
          overdue,
        )
      : undefined;
  const entry = late ?? (await importEntry(manifest, download));
  download.state = 'arrived';
  ran.add(manifest.appKey);
  return entry;
}

/** Imports an app's entry, once for all outlets. */
export function loadEntry(manifest: AppManifest): Promise<EntryModule> {
  const download = downloadOf(manifest);
  download.module ??= run(manifest, download);
  return download.module;
}

/** Takes a module that is already here as an app's entry. */
export function provideEntry(manifest: AppManifest, entry: EntryModule): void {
  Object.assign(downloadOf(manifest), { state: 'arrived', module: Promise.resolve(entry) });
}

/** Gives up waiting for a download, so that the next load starts another beside it. Returns it, if it is under way. */
export function abandonEntry(manifest: AppManifest): Promise<EntryModule> | undefined {
  const download = downloads.get(manifest.build.entryPoint);
  if (!download?.module || download.state === 'arrived' || download.state === 'failed') return undefined;
  download.state = 'overdue';
  giveUpOn(download.module, download.overdue);
  return download.module;
}

export function prefetchEntry(manifest: AppManifest): void {
  const download = downloadOf(manifest);
  if (!download.module) void preload(download);
}
