import { sendFailure } from '../failures.ts';
import { headerRecord } from '../operators/headers.ts';
import type { FetchRequest, FetchRequestInit } from '../types.ts';
import type { BaseAddress } from './address.ts';
import type { Call } from './call.ts';
import type { ClientHost } from './host.ts';
import { fetchWithProgress } from './progress.ts';
import { mayResend, tokenFor } from './token.ts';

/**
 * Sends a request with its token, and once more if the service refuses that and another may help. `request` is as the
 * handlers have left it, and `options` as the caller gave them.
 */
export async function send(
  call: Call,
  request: FetchRequest,
  options: FetchRequestInit & { path: string },
  base: BaseAddress,
  host: ClientHost | undefined,
): Promise<Response> {
  const { uri } = request;
  const { authorization: handlers, ...others } = headerRecord(request.headers);

  async function sendWith(authorization: string | undefined): Promise<Response> {
    const headers = new Headers(authorization ? { ...others, authorization } : others);
    const isStream = call.kind === 'stream';
    call.signal.throwIfAborted();
    try {
      const limit = options.timeout ? call.limit(options.timeout, uri) : undefined;
      const signals = limit && { signal: AbortSignal.any([request.signal ?? call.signal, limit]) };
      const init = { ...request, headers, ...signals };
      const isWatched = options.onUploadProgress ?? options.onDownloadProgress;
      return await (isWatched ? fetchWithProgress(uri, init, options, isStream) : fetch(uri, init));
    } catch (error) {
      return sendFailure({ ...request, headers }, error);
    } finally {
      if (isStream) call.pauseLimit();
    }
  }

  if (!request.scopes?.length) {
    if (!base.uri || base.holds(uri)) return sendWith(handlers);
    // Credentials go to another origin only if the caller itself gave both them and the address.
    return sendWith(uri === options.path ? headerRecord(options.headers).authorization : undefined);
  }

  const sent = await tokenFor(request, base, host);
  const response = await sendWith(`Bearer ${sent}`);
  if (!mayResend(request, response)) return response;
  call.pauseLimit();
  const renewed = await tokenFor(request, base, host, response, sent);
  // The same token would lack the same scope.
  if (response.status === 403 && renewed === sent) return response;
  response.body?.cancel().catch(() => {});
  return sendWith(`Bearer ${renewed}`);
}
