import { NETWORK_ADVICE } from '../support/network-advice.ts';
import { HttpNetworkError } from './errors.ts';
import type { FetchRequest } from './types.ts';

/** A rejection handler that names the URL, which the platform's "Failed to fetch" does not. */
export function networkFailure(url: string): (cause: unknown) => never {
  return (cause) => {
    if (!(cause instanceof TypeError)) throw cause;
    throw new HttpNetworkError(`The request to ${url} failed: ${cause.message}. ${NETWORK_ADVICE}`, {
      cause,
    });
  };
}

/** `fetch` rejects in the same way for a request that it refuses to send, which no second try can mend. */
export function sendFailure(request: FetchRequest, cause: unknown): never {
  if (cause instanceof TypeError) {
    // A streamed body is spent by now, which must not count as the fault.
    const body = request.body && 'duplex' in request ? '' : request.body;
    try {
      // oxlint-disable-next-line no-new -- the constructor makes the same checks as `fetch`
      new Request(request.uri, { ...request, body });
    } catch {
      const remedy = 'Correct the options of the call.';
      throw new TypeError(
        `The request to ${request.uri} is invalid: ${cause.message.replace(/\.?$/, '.')} ${remedy}`,
        { cause },
      );
    }
  }
  return networkFailure(request.uri)(cause);
}

/** How every message about a response begins. */
export function answered(response: Response): string {
  return `${response.url || 'The server'} answered with status ${response.status}`;
}
