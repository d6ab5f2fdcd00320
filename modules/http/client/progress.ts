// `fetch` tells nothing of progress. A site downloads this file on demand, through progress.lazy.ts.
import type { ProgressOptions } from '../types.ts';

type Listener = NonNullable<ProgressOptions['onUploadProgress']>;

/** Passes a body on, and counts its bytes as they are read. */
function counted(
  body: ReadableStream<Uint8Array>,
  listener: Listener,
  total = 0,
): ReadableStream<Uint8Array> {
  let loaded = 0;
  const transform: TransformerTransformCallback<Uint8Array, Uint8Array> = (chunk, output) => {
    loaded += chunk.byteLength;
    listener(loaded <= total ? { loaded, total } : { loaded });
    output.enqueue(chunk);
  };
  return body.pipeThrough(new TransformStream({ transform }));
}

/** A `Response` that is made here lacks these, and so would its clones. */
function withOrigin(response: Response, origin: Pick<Response, 'url' | 'redirected'>): Response {
  return Object.defineProperties(response, {
    url: { value: origin.url },
    redirected: { value: origin.redirected },
    clone: { value: () => withOrigin(Response.prototype.clone.call(response), origin) },
  });
}

function sendByXhr(
  request: Request,
  body: XMLHttpRequestBodyInit,
  options: ProgressOptions,
): Promise<Response> {
  const xhr = new XMLHttpRequest();
  const { signal } = request;
  const relay =
    (listener?: Listener) =>
    (event: ProgressEvent): void =>
      listener?.(event.total ? { loaded: event.loaded, total: event.total } : { loaded: event.loaded });
  signal.throwIfAborted();
  xhr.open(request.method, request.url);
  request.headers.forEach((value, name) => xhr.setRequestHeader(name, value));
  xhr.withCredentials = request.credentials === 'include';
  xhr.responseType = 'blob';
  xhr.upload.onprogress = relay(options.onUploadProgress);
  xhr.onprogress = relay(options.onDownloadProgress);
  signal.onabort = (): void => xhr.abort();
  xhr.send(body);
  return new Promise((resolve) => (xhr.onloadend = resolve)).then(() => {
    // This closure keeps the request, whose signal follows the caller's only for as long as it lives.
    request.signal.throwIfAborted();
    const { status, statusText, responseURL: url } = xhr;
    if (!status) throw new TypeError('Failed to fetch');
    const lines = xhr.getAllResponseHeaders().matchAll(/(.+?): (.*)/g);
    const headers = Array.from(lines, ([, name, value]) => [name, value] as [string, string]);
    const response = new Response(xhr.response?.size ? xhr.response : null, { status, statusText, headers });
    return withOrigin(response, { url, redirected: url !== request.url.split('#')[0] });
  });
}

/** Whether XMLHttpRequest is there, and can do all that is asked. Only a stand-in for `fetch` answers at `.invalid`. */
function suitsXhr({
  url,
  redirect,
  credentials,
  mode,
  keepalive,
  integrity,
  referrer,
  referrerPolicy,
}: Request): boolean {
  return (
    !!globalThis.XMLHttpRequest &&
    `${redirect} ${mode} ${referrer}` === 'follow cors about:client' &&
    !(
      credentials === 'omit' ||
      keepalive ||
      integrity ||
      referrerPolicy ||
      new URL(url).host.endsWith('.invalid')
    )
  );
}

/** `fetch`, with progress. `mustStream` says that the answer has to be read while it is still coming. */
export async function fetchWithProgress(
  url: string,
  init: RequestInit,
  options: ProgressOptions,
  mustStream: boolean,
): Promise<Response> {
  const { onUploadProgress, onDownloadProgress } = options;
  let { body } = init;
  let total: number | undefined;
  if (onUploadProgress && body instanceof ReadableStream) body = counted(body, onUploadProgress);
  else if (onUploadProgress && body) {
    // XMLHttpRequest would drop the body of a GET in silence. A `Request` refuses it, as `fetch` does.
    const request = new Request(url, { ...init, body: new Blob() });
    if (!mustStream && suitsXhr(request)) return sendByXhr(request, body as XMLHttpRequestBodyInit, options);
    total = (await new Response(body).blob()).size;
  }
  const response = await fetch(url, { ...init, body });
  if (total !== undefined) onUploadProgress?.({ loaded: total, total });
  if (!onDownloadProgress || !response.body) return response;
  const { headers } = response;
  // The length of a compressed body says nothing of the bytes that are read.
  const length = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  return withOrigin(new Response(counted(response.body, onDownloadProgress, length), response), response);
}
