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

  constructor(subject: string) {
    super(`${subject} did not arrive within ${DOWNLOAD_TIMEOUT_MS} ms`);
  }
}

/** The attempts to download one file. One that was given up on still counts, since a slow line may yet bring it. */
export class Attempts<T> {
  readonly #overdue = new Set<Promise<T>>();
  #imported = false;

  /** Whether a download that was given up on is still under way. */
  get stalled(): boolean {
    return this.#overdue.size > 0;
  }

  giveUpOn(download: Promise<T>): void {
    this.#overdue.add(download);
    download.catch(() => this.#overdue.delete(download));
  }

  /** Settles as `download` does, unless an overdue one arrives first. */
  orOverdue<U>(download: Promise<U>): Promise<T | U> {
    return new Promise((resolve, reject) => {
      for (const earlier of this.#overdue) earlier.then(resolve, () => {});
      download.then(resolve, reject);
    });
  }

  /** As `orOverdue`, but gives up on `download` at the time limit, with an error about `subject`. */
  inTime(download: Promise<T>, subject: string): Promise<T> {
    let timer: ReturnType<typeof setTimeout>;
    return new Promise<T>((resolve, reject) => {
      timer = setTimeout(() => {
        this.giveUpOn(download);
        reject(new StalledError(subject));
      }, DOWNLOAD_TIMEOUT_MS);
      this.orOverdue(download).then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  }

  /**
   * Imports a file of Portico's own in time, with `load` or else from a fresh address for `file`. `load` goes
   * first where it may work, since other files import this one by its own address, and would run a second copy.
   */
  import(load: () => Promise<T>, file: string | undefined, subject: string): Promise<T> {
    const isRetry = this.#imported && !!file;
    this.#imported = true;
    if (!isRetry) return this.inTime(load(), subject);
    const afresh = (): Promise<T> => import(/* @vite-ignore */ /* webpackIgnore: true */ freshAddress(file));
    return this.inTime(this.stalled ? afresh() : load().catch(afresh), subject);
  }
}
