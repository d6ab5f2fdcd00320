import { sendFailure } from '../failures.ts';
import { headerRecord } from '../operators/headers.ts';
import type { FetchRequest, FetchRequestInit } from '../types.ts';
import type { BaseAddress } from './address.ts';
import type { Call } from './call.ts';
import type { ClientHost } from './host.ts';
import { fetchWithProgress } from './progress.ts';
import { mayResend, tokenFor } from './token.ts';

interface Sending {
  call: Call;
  /** As the handlers have left it. */
  request: FetchRequest;
  /** As the caller gave them. */
  options: FetchRequestInit;
  base: BaseAddress;
  host: ClientHost | undefined;
  /** The only `Authorization` header that may go to another origin than the client's. */
  foreignAuthorization: string | undefined;
}

async function sendOnce({ call, request, options }: Sending, headers: Headers): Promise<Response> {
  const { uri } = request;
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

/** Sends a request with its token, and once more if the service refuses that and another may help. */
export async function send(sending: Sending): Promise<Response> {
  const { call, request, base, host, foreignAuthorization } = sending;
  const { authorization: handlers, ...others } = headerRecord(request.headers);
  const headersWith = (credentials?: string): Headers =>
    new Headers(credentials ? { ...others, authorization: credentials } : others);
  if (!request.scopes?.length) {
    return sendOnce(
      sending,
      headersWith(base.uri && !base.holds(request.uri) ? foreignAuthorization : handlers),
    );
  }

  const sent = await tokenFor(request, base, host);
  const response = await sendOnce(sending, headersWith(`Bearer ${sent}`));
  if (!mayResend(request, response)) return response;
  call.pauseLimit();
  const renewed = await tokenFor(request, base, host, { response, sent });
  // The same token would lack the same scope.
  if (response.status === 403 && renewed === sent) return response;
  response.body?.cancel().catch(() => {});
  return sendOnce(sending, headersWith(`Bearer ${renewed}`));
}
