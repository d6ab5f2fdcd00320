import { messageOf } from '../../core/errors.ts';
import { HttpTokenError } from '../errors.ts';
import type { FetchRequest } from '../types.ts';
import type { BaseAddress } from './address.ts';
import type { ClientHost } from './host.ts';

/** The `Authorization` header for a request that has scopes. Throws rather than let it go without one. */
export async function authorization(
  { uri, scopes = [], signal }: FetchRequest,
  base: BaseAddress,
  host: ClientHost | undefined,
  forceRefresh?: true,
): Promise<string> {
  try {
    if (!base.holds(uri)) {
      throw new Error(`It is not on the origin of the client, "${base.uri}". Create a client for it.`);
    }
    const auth = await host?.auth();
    const token = await auth?.acquireAccessToken({
      request: { scopes: [...scopes] },
      signal: signal ?? undefined,
      ...(forceRefresh && { forceRefresh }),
    });
    // The platform's complaint about a bad header value would quote the token.
    if (typeof token === 'string' && /^[!-~]+$/.test(token)) return `Bearer ${token}`;
    throw new Error('There is no usable token. Configure "auth" and sign in, or remove the scopes.');
  } catch (cause) {
    throw new HttpTokenError(
      `The request to ${uri} got no token for ${scopes.join(' ')}. ${messageOf(cause)}`,
      {
        cause,
      },
    );
  }
}

/** Whether a request that got a 401 can go again. A stream is spent, and a redirect means it had its effect. */
export function canResend({ body, method = 'GET' }: FetchRequest, response: Response): boolean {
  return (
    !(body instanceof ReadableStream || Symbol.asyncIterator in Object(body)) &&
    (!response.redirected || method === 'GET')
  );
}
