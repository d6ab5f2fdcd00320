import { ageOf, type Moment, now } from '../support/clock.ts';
import type { AcquireTokenOptions, AuthToken } from './types.ts';

/** A provider may answer a renewal with the same token. After this long, a refusal of that is news again. */
const SHARED_MS = 60_000;

interface Renewal {
  options: AcquireTokenOptions;
  token: Promise<AuthToken>;
  ended?: Moment;
}

/** Gives a function for the calls that were refused a token. All that were refused the same one share one renewal. */
export function sharedRenewals(
  renew: (options: AcquireTokenOptions) => Promise<AuthToken>,
): (options: AcquireTokenOptions) => Promise<AuthToken> {
  const latest = new Map<string, Renewal>();
  return async function replace(options): Promise<AuthToken> {
    const key = JSON.stringify([options.request, options.lacksScope]);
    let renewal = latest.get(key);
    if (
      !renewal ||
      renewal.options.refused !== options.refused ||
      (renewal.ended && ageOf(renewal.ended) > SHARED_MS)
    ) {
      latest.set(key, (renewal = { options, token: renew({ ...options, refused: undefined }) }));
    }
    try {
      const token = await renewal.token;
      renewal.ended ??= now();
      return token;
    } catch (error) {
      if (latest.get(key) === renewal) latest.delete(key);
      // The call that asked may have been aborted, which is no reason for the others to fail.
      if (renewal.options.signal?.aborted && !options.signal?.aborted) return replace(options);
      throw error;
    }
  };
}
