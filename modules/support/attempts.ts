// How Portico asks again for a file that the browser itself downloads: a script, or a stylesheet. Unlike `fetch`,
// such a download cannot be aborted. A browser joins one that has stalled, and may remember one that has failed
// for the life of the page. So a later attempt needs an address of its own.

export const DOWNLOAD_TIMEOUT_MS = 30_000;

let addresses = 0;

/** An address for the same file, which this page has not asked for yet. */
export function freshAddress(url: string): string {
  return url.replace(
    /^[^#]*/,
    (start) => `${start}${start.includes('?') ? '&' : '?'}portico-attempt=${++addresses}`,
  );
}

/** Undoes `freshAddress`, so that the same fault reads the same at each attempt. */
export function ownAddress(url: string): string {
  return url.replace(/[?&]portico-attempt=\d+/, '');
}

export class StalledError extends Error {
  override name = 'TimeoutError';
}

/** The downloads of one file that were given up on. They still count, since a slow line may yet bring one. */
export type Overdue<T> = Set<Promise<T>>;

export function giveUpOn<T>(download: Promise<T>, overdue: Overdue<T>): void {
  overdue.add(download);
  download.catch(() => overdue.delete(download));
}

/** Settles as `work` does, unless an overdue download arrives first. */
export function orOverdue<T, U>(work: Promise<U>, overdue: Overdue<T>): Promise<T | U> {
  return new Promise((resolve, reject) => {
    for (const earlier of overdue) earlier.then(resolve, () => {});
    work.then(resolve, reject);
  });
}

/** As `orOverdue`, but gives up on `download` at the time limit, with an error about `subject`. */
export function inTime<T>(download: Promise<T>, overdue: Overdue<T>, subject: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      giveUpOn(download, overdue);
      reject(new StalledError(`${subject} did not arrive within ${DOWNLOAD_TIMEOUT_MS} ms`));
    }, DOWNLOAD_TIMEOUT_MS);
    void orOverdue(download, overdue)
      .then(resolve, reject)
      .then(() => clearTimeout(timer));
  });
}

/**
 * Imports a file of Portico's own after an attempt has failed, with `load` or else from a fresh address. `load` goes
 * first where it may work, since other files import this one by its own address, and would run a second copy.
 */
export function importAgain<T>(load: () => Promise<T>, file: string, overdue: Overdue<T>): Promise<T> {
  const afresh = (): Promise<T> => import(/* @vite-ignore */ /* webpackIgnore: true */ freshAddress(file));
  return overdue.size > 0 ? afresh() : load().catch(afresh);
}
