import type { Observable } from 'rxjs';

/** Turns a response into what the caller gets. Strings and arrays are plain values, not streams. */
export type ResponseSelector<TResult = unknown, TResponse = Response> = (
  response: TResponse,
) => PromiseLike<TResult> | Observable<TResult> | AsyncIterable<TResult> | TResult;

/** Which token a call is sent with. */
export interface TokenRequestInit {
  /** Added to the client's `defaultScopes`. */
  scopes?: readonly string[];
  /**
   * Makes `scopes` take the place of the client's. Entra ID refuses `.default` beside another scope.
   *
   * @example
   * client.json('/orders', { scopes: ['api://orders/Orders.Write'], replaceScopes: true });
   */
  replaceScopes?: boolean;
  /**
   * An OpenID Connect claims request, as JSON, which the token must satisfy.
   *
   * @example
   * client.json('/payments', { claims: '{"access_token":{"acrs":{"essential":true,"value":"c1"}}}' });
   */
  claims?: string;
}

/** How many bytes of a body have gone or come. `total` is missing where nobody knows it. */
export interface TransferProgress {
  loaded: number;
  total?: number;
}

export interface ProgressOptions {
  /**
   * Hears how much of the request's body has gone. It starts again from the beginning if the request does.
   *
   * @example
   * client.json('/files', { method: 'POST', body: file, onUploadProgress: ({ loaded, total }) => show(loaded, total) });
   */
  onUploadProgress?: (progress: TransferProgress) => void;
  /** Hears how much of the response's body has been read. */
  onDownloadProgress?: (progress: TransferProgress) => void;
}

export interface FetchRequestInit<TResult = unknown> extends RequestInit, TokenRequestInit, ProgressOptions {
  selector?: ResponseSelector<TResult>;
  /**
   * Milliseconds from sending to the call's result, or to the opening of each of a stream's connections. Unlike a
   * signal's limit, it leaves out the wait for a sign-in.
   */
  timeout?: number;
  /** `fetch` requires it with a stream as the body. */
  duplex?: 'half';
}

export interface JsonRequestInit<TResult = unknown> extends Omit<FetchRequestInit<TResult>, 'body'> {
  /** Sent as JSON. A string is taken to be JSON already; forms, blobs, bytes and streams pass through. */
  body?: unknown;
}

/** What request handlers and `request$` see. The token is added later, so neither meets it. */
export interface FetchRequest extends RequestInit, TokenRequestInit {
  /** The whole address. */
  uri: string;
  /** The same as `uri`: change either, and the other follows. */
  url?: string;
  /** The path as the caller gave it. */
  path: string;
}

/** A `Response` whose body has a known type. */
export interface JsonResponse<TBody = unknown> extends Response {
  json(): Promise<TBody>;
}

/** The same as `JsonResponse`. */
export type FetchResponse<TBody = unknown> = JsonResponse<TBody>;

export interface BlobResult {
  filename?: string;
  blob: Blob;
}

export interface ServerSentEvent<TData = unknown> {
  /** The id that came with this event, if any. */
  id?: string;
  /** As `EventSource` gives it: the latest id so far, or empty. It is not enumerable. */
  readonly lastEventId?: string;
  event?: string;
  data?: TData;
  retry?: number;
}

export interface SseSelectorOptions<TData = unknown> {
  /** The names of the events to keep. An unnamed event is `message`. */
  eventFilter?: string | readonly string[];
  /** Leaves out events named `heartbeat` or `ping`, and unnamed ones with empty data. */
  skipHeartbeats?: boolean;
  /** Default: JSON if the text is JSON, else the text. */
  dataParser?: (data: string) => TData;
  /** The most characters in one event. Default: 16 million. */
  maxEventSize?: number;
  /** Closes the stream, and completes it without an error. */
  abortSignal?: AbortSignal | null;
}

export interface SseReconnectOptions {
  /** The first wait in milliseconds, until the server's `retry:` replaces it. Default: 1,000. */
  delay?: number;
  /** The wait doubles, up to this, for as long as no event arrives. Default: 30,000. */
  maxDelay?: number;
  /** How many reconnections in a row may bring no event. Default: no limit. */
  maxAttempts?: number;
  /** Opens the stream again when it has had no byte, not even of a comment, for this many milliseconds. */
  idleTimeout?: number;
  /** Lets a page show whether it is live. `error` is missing if the server ended the stream in good order. */
  onStatus?: (status: 'open' | 'reconnecting', error?: unknown) => void;
}

export interface SseOptions<TData = unknown> extends SseSelectorOptions<TData> {
  /** Opens the stream again when it ends or drops, with a current token and `Last-Event-ID`. */
  reconnect?: boolean | SseReconnectOptions;
}
