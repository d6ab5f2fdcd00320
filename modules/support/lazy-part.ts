import { importAgain, inTime, type Overdue, ownAddress, StalledError } from './attempts.ts';
import { failedAddress, findFaultyScript, isDownloadFailure, watchScripts } from './script-download.ts';

/** A part of Portico that downloads on demand did not arrive. */
export class LazyPartError extends Error {
  override name = 'LazyPartError';
  declare readonly reason: 'unreachable' | 'needs-reload';
  declare readonly response?: Response;

  constructor(
    part: string,
    problem: string,
    { needsReload, response, ...options }: ErrorOptions & { needsReload?: boolean; response?: Response } = {},
  ) {
    const remedy = needsReload ? 'Reload the page.' : 'Check the network, and try again.';
    super(`Portico could not load ${part}: ${problem}. ${remedy}`, options);
    this.reason = needsReload ? 'needs-reload' : 'unreachable';
    this.response = response;
  }
}

/**
 * The file that `load` imports. Only the bundler knows its name, and it has written that into the function.
 * Where it has written something else, such as a loader of its own, there is none.
 */
function fileOf(load: () => unknown): string | undefined {
  return /\bimport\(["'`]([^"'`]+)["'`]\)(?!\.then)/.exec(String(load))?.[1];
}

async function explain(
  part: string,
  file: string | undefined,
  cause: TypeError,
  requested: string[],
): Promise<LazyPartError> {
  const url = failedAddress(cause);
  if (!url) return new LazyPartError(part, 'its download failed', { cause });
  const fault = await findFaultyScript(url, [ownAddress(url), ...requested]);
  const { url: faulty = url, problem = 'failed to download', response, signInLapsed } = fault ?? {};
  // Firefox never asks again for a file that a module imports, and nobody can give that file a new address.
  const remembered = !!file && !url.includes(file.replace(/^[./]+/, ''));
  // A new release of the portal has taken the file away. Some stores say 403 for a file that they do not have.
  const gone = [403, 404, 410].includes(response?.status ?? 0);
  return new LazyPartError(part, `${ownAddress(faulty)} ${problem}`, {
    cause,
    response,
    needsReload: remembered || gone || signInLapsed,
  });
}

/**
 * Gives a function that downloads a part of Portico when it is first called. Callers share one download. If
 * that fails or stalls, they get a `LazyPartError`, and the next call tries again.
 *
 * `load` must be a bare `import()` of a literal path. Import that file statically nowhere else: the bundler
 * would move its code to a second file, and Firefox cannot recover from the failure of that one.
 *
 * @example
 * const loadInspector = lazyPart('the inspector', () => import('./inspector.ts'));
 * const { showInspector } = await loadInspector();
 */
export function lazyPart<T>(part: string, load: () => Promise<T>): () => Promise<T> {
  const overdue: Overdue<T> = new Set();
  let attempts = 0;
  let shared: Promise<T> | undefined;

  async function attempt(): Promise<T> {
    const file = fileOf(load);
    const requested = watchScripts();
    try {
      return await inTime(attempts++ > 0 && file ? importAgain(load, file, overdue) : load(), overdue, 'it');
    } catch (error) {
      if (error instanceof StalledError) throw new LazyPartError(part, error.message);
      throw isDownloadFailure(error) ? await explain(part, file, error, requested()) : error;
    } finally {
      requested();
    }
  }

  return () =>
    (shared ??= attempt().catch((error: unknown) => {
      shared = undefined;
      throw error;
    }));
}
