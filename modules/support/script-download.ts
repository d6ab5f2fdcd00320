const PROBE_TIMEOUT_MS = 5000;
const MAX_SUSPECTS = 10;

/** Whether `import()` failed to download a file, as each engine words it, or failed in running it. */
export function isDownloadFailure(error: unknown): error is TypeError {
  return (
    error instanceof TypeError && /dynamically imported module|Importing a module script/.test(error.message)
  );
}

/**
 * The address in the message of a failed `import()`. Chromium names the module that was asked for, Firefox
 * the file that failed, which may be one that the module imports, and Safari none.
 */
export function failedAddress(error: TypeError): string | undefined {
  return /https?:\S+/.exec(error.message)?.[0];
}

export interface ScriptFault {
  /** Follows the script's name in a message. */
  problem: string;
  /** The server's answer, if there was one. */
  response?: Response;
  /** The request had the user's cookies, and the server wants a sign-in all the same. */
  signInLapsed?: boolean;
}

/** `import()` never says why a download failed, so this asks the server again. Gives nothing if all is well now. */
export async function probeScript(
  url: string,
  credentials?: RequestCredentials,
): Promise<ScriptFault | undefined> {
  const signal = AbortSignal.timeout(PROBE_TIMEOUT_MS);
  const ask = (redirect: RequestRedirect): Promise<Response | undefined> =>
    fetch(url, { cache: 'reload', credentials, redirect, signal }).catch(() => undefined);
  // A gateway sends the request on to a sign-in page that allows no CORS, which looks like a lost connection.
  const response = (await ask('follow')) ?? (await ask('manual'));
  if (!response) return { problem: 'cannot be reached' };
  response.body?.cancel().catch(() => {});

  const hadCookies = credentials === 'include' || url.startsWith(`${globalThis.origin}/`);
  const type = response.headers.get('content-type') ?? 'no content type';
  if (response.type === 'opaqueredirect' || (response.ok && response.redirected && type.includes('html'))) {
    return { problem: 'is redirected to another page', response, signInLapsed: hadCookies };
  }
  if (!response.ok) {
    const signInLapsed = hadCookies && response.status === 401;
    return { problem: `answered with status ${response.status}`, response, signInLapsed };
  }
  return /(java|ecma)script/i.test(type)
    ? undefined
    : { problem: `is served as ${type}, not JavaScript`, response };
}

/**
 * Notes the scripts that the page asks for, until the function that it gives is called. That is the only way to
 * learn from Chromium which of a module's imports may have failed.
 */
export function watchScripts(): () => string[] {
  const entries: PerformanceEntry[] = [];
  const observer = new PerformanceObserver((list) => entries.push(...list.getEntries()));
  observer.observe({ type: 'resource' });
  return () => {
    const all = [...entries, ...observer.takeRecords()] as PerformanceResourceTiming[];
    observer.disconnect();
    return all.filter(({ initiatorType }) => initiatorType === 'script').map(({ name }) => name);
  };
}

/** Probes those of `suspects` that are on the origin of `url`, and gives the first that is faulty. */
export async function findFaultyScript(
  url: string,
  suspects: string[],
  credentials?: RequestCredentials,
): Promise<(ScriptFault & { url: string }) | undefined> {
  const origin = new URL('/', url).href;
  const near = [...new Set(suspects)].filter((suspect) => suspect.startsWith(origin)).slice(0, MAX_SUSPECTS);
  const faults = near.map(async (suspect) => {
    const fault = await probeScript(suspect, credentials);
    return fault && { ...fault, url: suspect };
  });
  return (await Promise.all(faults)).find(Boolean);
}
