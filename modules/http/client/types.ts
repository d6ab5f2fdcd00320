import type { Observable } from 'rxjs';
import type { IHttpRequestHandler, IHttpResponseHandler } from '../operators/handlers.ts';
import type { ProcessOperatorsInit } from '../operators/process-operators.ts';
import type {
  BlobResult,
  FetchRequest,
  FetchRequestInit,
  JsonRequestInit,
  ResponseSelector,
  ServerSentEvent,
  SseOptions,
} from '../types.ts';

export interface HttpClientCreateOptions {
  /** The client gets a copy. It replaces the default pipeline. */
  requestHandler?: ProcessOperatorsInit<FetchRequest>;
  /** The client gets a copy. */
  responseHandler?: ProcessOperatorsInit<Response>;
}

export interface IHttpClient {
  /** The base that paths are joined to. Tokens go to its origin only. */
  uri: string;
  defaultScopes: string[];
  /** Used by `fetch` and `fetch$` when the call names none. */
  selector?: ResponseSelector;
  readonly requestHandler: IHttpRequestHandler;
  readonly responseHandler: IHttpResponseHandler;
  /** Each request once its handlers have run, without any `Authorization` header. */
  readonly request$: Observable<FetchRequest>;
  /** Each response once its handlers have run. */
  readonly response$: Observable<Response>;

  /** As the platform's `fetch`, it does not throw for a bad status. */
  fetch<T = Response>(path: string, init?: FetchRequestInit<T>): Promise<T>;
  fetch$<T = Response>(path: string, init?: FetchRequestInit<T>): Observable<T>;
  json<T = unknown>(path: string, init?: JsonRequestInit<T>): Promise<T>;
  json$<T = unknown>(path: string, init?: JsonRequestInit<T>): Observable<T>;
  blob<T = BlobResult>(path: string, init?: FetchRequestInit<T>): Promise<T>;
  blob$<T = BlobResult>(path: string, init?: FetchRequestInit<T>): Observable<T>;
  /** The same as `fetch`. */
  fetchAsync<T = Response>(path: string, init?: FetchRequestInit<T>): Promise<T>;
  /** The same as `json`. */
  jsonAsync<T = unknown>(path: string, init?: JsonRequestInit<T>): Promise<T>;
  sse$<T = unknown>(
    path: string,
    init?: Omit<FetchRequestInit, 'selector' | 'timeout'> | null,
    options?: SseOptions<T>,
  ): Observable<ServerSentEvent<T>>;

  /** Calls the method of that name. */
  execute<T = Response>(method: 'fetch', path: string, init?: FetchRequestInit<T>): Promise<T>;
  execute<T = Response>(method: 'fetch$', path: string, init?: FetchRequestInit<T>): Observable<T>;
  execute<T = unknown>(method: 'json', path: string, init?: JsonRequestInit<T>): Promise<T>;
  execute<T = unknown>(method: 'json$', path: string, init?: JsonRequestInit<T>): Observable<T>;
  execute<T = BlobResult>(method: 'blob', path: string, init?: FetchRequestInit<T>): Promise<T>;
  execute<T = BlobResult>(method: 'blob$', path: string, init?: FetchRequestInit<T>): Observable<T>;

  /** Aborts this client's calls that are under way. Later ones work as usual. */
  abort(): void;
}
