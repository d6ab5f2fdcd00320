import { brand } from '../support/brand.ts';

/** A response that the caller cannot use. */
export class HttpResponseError<TResponse = Response> extends Error {
  static {
    brand(this, 'HttpResponseError');
  }
  override name = 'HttpResponseError';
  declare readonly response: TResponse;

  constructor(message: string, response: TResponse, options?: ErrorOptions) {
    super(message, options);
    this.response = response;
  }
}

/** A JSON call got a bad status, or a body that is not JSON. */
export class HttpJsonResponseError<
  TData = unknown,
  TResponse = Response,
> extends HttpResponseError<TResponse> {
  static {
    brand(this, 'HttpJsonResponseError');
  }
  override name = 'HttpJsonResponseError';
  /** The body: parsed if it is JSON, else its text. */
  declare readonly data?: TData;
  /** Set for an HTML page with a good status, which is what a hotel's network sends until the user has logged in. */
  declare readonly transient?: true;

  constructor(message: string, response: TResponse, options?: ErrorOptions & { data?: TData }) {
    super(message, response, options);
    this.data = options?.data;
    if (
      (response as Partial<Response> | undefined)?.ok &&
      typeof this.data === 'string' &&
      /^\s*</.test(this.data)
    )
      this.transient = true;
  }
}

/** A response is not an event stream, or one of its events is over the size limit. */
export class ServerSentEventResponseError<TResponse = Response> extends HttpResponseError<TResponse> {
  static {
    brand(this, 'ServerSentEventResponseError');
  }
  override name = 'ServerSentEventResponseError';
}

/** A connection failed or dropped. It is a `TypeError`, as the platform's own is, but names the URL. */
export class HttpNetworkError extends TypeError {
  static {
    brand(this, 'HttpNetworkError');
  }
  override name = 'HttpNetworkError';
}

/** A request with scopes has no token or would leave the client's origin, or a call has outlived its account. */
export class HttpTokenError extends Error {
  static {
    brand(this, 'HttpTokenError');
  }
  override name = 'HttpTokenError';
}

export class ClientNotFoundException extends Error {
  static {
    brand(this, 'ClientNotFoundException');
  }
  override name = 'ClientNotFoundException';
}
