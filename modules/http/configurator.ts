import { brand } from '../support/brand.ts';
import type { HttpClientCreateOptions, IHttpClient } from './client/types.ts';
import type { ResponseSelector } from './types.ts';

/** An address and the scopes that go with it. */
export interface HttpEndpoint {
  /** A relative one is resolved against the page's origin. */
  baseUri?: string;
  defaultScopes?: readonly string[];
}

export interface HttpClientOptions<TClient extends IHttpClient = IHttpClient>
  extends HttpEndpoint,
    HttpClientCreateOptions {
  /** What `activity$` calls an ad-hoc client. Default: its base URI. */
  name?: string;
  /** Used by `fetch` and `fetch$` when the call names none. */
  selector?: ResponseSelector;
  ctor?: new (uri: string, options: Pick<IHttpClient, 'requestHandler' | 'responseHandler'>) => TClient;
  /** Runs for every new client. */
  onCreate?(client: TClient): void;
}

/** A base URI, options, or an `onCreate` callback. */
export type HttpClientInit<TClient extends IHttpClient = IHttpClient> =
  string | HttpClientOptions<TClient> | ((client: TClient) => void);

/** Registers an instance's named HTTP clients. */
export interface IHttpClientConfigurator {
  /**
   * Registers a named client. A second call for a name adds to the first, except that a new `baseUri` does not
   * keep the old scopes. With no `baseUri`, it adds to the endpoint, service or parent's client of that name.
   *
   * @example
   * http.configureClient('orders', { baseUri: 'https://orders.example', defaultScopes: ['orders.read'] });
   */
  configureClient<TClient extends IHttpClient = IHttpClient>(
    name: string,
    init: HttpClientInit<TClient>,
  ): this;
  /** An address from an app's config. It ranks below `configureClient`. */
  configureEndpoint(name: string, endpoint: HttpEndpoint): this;
  /** A discovered service, which ranks below an endpoint. Without a `baseUri`, it is looked up by `name`. */
  configureService(name: string, options?: HttpClientOptions): this;
  /** Whether this instance itself, not a parent, configures the name. */
  hasClient(name: string): boolean;
}

/** The builder that the HTTP module gives to `configureHttp` and `enableHttp`. */
export interface HttpBuilder extends IHttpClientConfigurator {
  /**
   * Runs for every client that this instance or one below it makes, before the client's own `onCreate`. The
   * outermost instance's callbacks go first. Clients also call other people's servers, so check the address.
   *
   * @example
   * http.onEveryClient((client) =>
   *   client.requestHandler.add('tenant', (request) => {
   *     if (!request.uri.startsWith('https://api.example/')) return request;
   *     const headers = new Headers(request.headers);
   *     headers.set('x-tenant', 'north');
   *     return { ...request, headers };
   *   }),
   * );
   */
  onEveryClient(callback: ClientCallback): this;
}

export type ClientCallback = (client: IHttpClient) => unknown;

export class HttpClientConfigurator implements HttpBuilder {
  static {
    brand(this, 'HttpClientConfigurator');
  }
  readonly clients = new Map<string, HttpClientOptions>();
  readonly endpoints = new Map<string, HttpEndpoint>();
  readonly services = new Map<string, HttpClientOptions>();
  readonly everyClient: ClientCallback[] = [];
  /** The builder of the instance's auth module, which knows the tenure before that module has started. */
  declare auth?: object;

  configureClient<TClient extends IHttpClient = IHttpClient>(
    name: string,
    init: HttpClientInit<TClient>,
  ): this {
    const options =
      typeof init === 'string' ? { baseUri: init } : typeof init === 'function' ? { onCreate: init } : init;
    if (!options) throw new TypeError(`The HTTP client "${name}" needs a base URI, options or a callback.`);
    const earlier = this.clients.get(name);
    const merged: HttpClientOptions = { ...earlier, ...options };
    if (earlier?.baseUri && earlier.baseUri !== merged.baseUri) {
      merged.defaultScopes = (options as HttpEndpoint).defaultScopes;
    }
    this.clients.set(name, merged);
    return this;
  }

  configureEndpoint(name: string, endpoint: HttpEndpoint): this {
    this.endpoints.set(name, endpoint);
    return this;
  }

  configureService(name: string, options: HttpClientOptions = {}): this {
    this.services.set(name, options);
    return this;
  }

  onEveryClient(callback: ClientCallback): this {
    this.everyClient.push(callback);
    return this;
  }

  hasClient(name: string): boolean {
    return this.clients.has(name) || this.endpoints.has(name) || this.services.has(name);
  }
}
