// `fetch` tells nothing of progress. A site downloads this file on demand, through progress.lazy.ts.
import type { ProgressOptions } from '../types.ts';

type Listener = ProgressOptions['onUploadProgress'];

/** A `total` that the count has passed, such as 0, is not known after all. */
function tell(listener: Listener, loaded: number, total = 0): void {
  listener?.(loaded <= total ? { loaded, total } : { loaded });
}

/** Passes a body on, and counts its bytes as they are read. */
function counted(
  body: ReadableStream<Uint8Array>,
  listener: Listener,
  total?: number,
): ReadableStream<Uint8Array> {
  let loaded = 0;
  const transform: TransformerTransformCallback<Uint8Array, Uint8Array> = (chunk, output) => {
    tell(listener, (loaded += chunk.length), total);
    output.enqueue(chunk);
  };
  return body.pipeThrough(new TransformStream({ transform }));
}

/** A `Response` that is made here lacks these, and so would its clones. */
function withOrigin(response: Response, url: string, redirected: boolean): Response {
  const clone = response.clone.bind(response);
  return Object.defineProperties(response, {
    url: { value: url },
    redirected: { value: redirected },
    clone: { value: () => withOrigin(clone(), url, redirected) },
  });
}

async function sendByXhr(
  request: Request,
  body: XMLHttpRequestBodyInit,
  options: ProgressOptions,
): Promise<Response> {
  const xhr = new XMLHttpRequest();
  request.signal.throwIfAborted();
  request.signal.addEventListener('abort', () => xhr.abort());
  xhr.open(request.method, request.url);
  for (const [name, value] of request.headers) xhr.setRequestHeader(name, value);
  xhr.withCredentials = request.credentials === 'include';
  xhr.responseType = 'blob';
  xhr.upload.onprogress = ({ loaded, total }): void => tell(options.onUploadProgress, loaded, total);
  xhr.onprogress = ({ loaded, total }): void => tell(options.onDownloadProgress, loaded, total);
  xhr.send(body);
  await new Promise((resolve) => (xhr.onloadend = resolve));
  request.signal.throwIfAborted();
  const { status, statusText, responseURL: url } = xhr;
  if (!status) throw new TypeError('Failed to fetch');
  const lines = xhr.getAllResponseHeaders().matchAll(/(.+?): (.*)/g);
  const headers = Array.from(lines, ([, name, value]) => [name, value] as [string, string]);
  const response = new Response(xhr.response?.size ? xhr.response : null, { status, statusText, headers });
  return withOrigin(response, url, url !== request.url.split('#')[0]);
}

/** Whether XMLHttpRequest is there, and can do all that is asked. Only a stand-in for `fetch` answers at `.invalid`. */
function suitsXhr(request: Request): boolean {
  const plain = new Request(request.url);
  const unsupported = ['integrity', 'keepalive', 'mode', 'redirect', 'referrer', 'referrerPolicy'] as const;
  return (
    !!globalThis.XMLHttpRequest &&
    request.credentials !== 'omit' &&
    !request.url.includes('.invalid/') &&
    unsupported.every((name) => request[name] === plain[name])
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
  if (total) tell(onUploadProgress, total, total);
  if (!onDownloadProgress || !response.body) return response;
  const { headers } = response;
  // The length of a compressed body says nothing of the bytes that are read.
  const length = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  return withOrigin(
    new Response(counted(response.body, onDownloadProgress, length), response),
    response.url,
    response.redirected,
  );
}
