import type { Observable } from 'rxjs';
import { Emitter } from '../support/emitter.ts';
import { brand } from '../support/brand.ts';
import { slot } from '../support/copies.ts';
import { BaseModuleProvider, type IModuleProvider } from '../core/provider.ts';
import type { AnyModule, ModuleInitializerArgs } from '../core/types.ts';
import { TENURE, type Tenure } from '../support/tenure.ts';
import { VERSION } from '../support/version.ts';
import { BaseAddress, isAbsolute } from './client/address.ts';
import { createHandlers, HttpClient } from './client/client.ts';
import { follower } from './client/follower.ts';
import {
  type ClientHost,
  HOST,
  type ReportEnd,
  type TokenSource,
  type HostedCall,
  withTenure,
} from './client/host.ts';
import { scopesFor, tokenFor } from './client/token.ts';
import type { IHttpClient } from './client/types.ts';
import type { ClientCallback, HttpClientConfigurator, HttpClientOptions } from './configurator.ts';
import { ClientNotFoundException } from './errors.ts';
import { headerRecord } from './operators/headers.ts';
import { type ClientRecipe, ClientRegistry, type ServiceLocator } from './registry.ts';
import type { FetchRequest } from './types.ts';

/** The start or the end of a call. It never holds headers or a token. */
export interface HttpActivity {
  provider: IHttpClientProvider;
  /** The client's name, or the base URI of an ad-hoc one. */
  client: string;
  method: string;
  url: string;
  scopes: readonly string[];
  kind: 'request' | 'stream';
  phase: 'start' | 'end';
  /** The same for a call's start and end, and unique in the tree. */
  id: number;
  status?: number;
  /** In milliseconds. */
  duration?: number;
  error?: unknown;
}

/** A call that ended with an error or with a status from 400 up. An abort is no failure, but a time-out is. */
export type HttpFailure = Omit<HttpActivity, 'phase' | 'id' | 'duration'>;

/** Makes HTTP clients. A name that this instance does not configure is looked up in its ancestors. */
export interface IHttpClientProvider extends IModuleProvider {
  /** The calls of this instance's clients that are under way. */
  readonly open: { requests: number; streams: number };
  /** The calls of the whole tree that start while it is observed. */
  readonly activity$: Observable<HttpActivity>;
  /**
   * The calls of the whole tree that fail, of those that start while it is observed.
   *
   * @example
   * modules.http.failure$.subscribe(({ method, url, status, error }) => log(method, url, status, error));
   */
  readonly failure$: Observable<HttpFailure>;
  /** The module that made this provider, with which another module can configure a client elsewhere. */
  readonly module: AnyModule;
  /** Whether this instance or an ancestor configures the name. */
  hasClient(name: string): boolean;
  /**
   * A new client, from a name, a whole http(s) URL or options. An unknown name throws a
   * `ClientNotFoundException`.
   *
   * @example
   * const orders = await modules.http.createClient('orders').json<Order[]>('/orders');
   */
  createClient<TClient extends IHttpClient = HttpClient>(
    client: string | HttpClientOptions<TClient>,
  ): TClient;
  /**
   * A new client that was configured with a `ctor`, typed as that class.
   *
   * @example
   * const orders = await modules.http.createCustomClient<OrdersClient>('orders').list();
   */
  createCustomClient<TClient extends IHttpClient>(name: string): TClient;
}

/** What a child takes from its parent, which may be another copy's. */
const HERITAGE = /* @__PURE__ */ slot<Heritage>('http.heritage', 1);

interface Heritage {
  registry: ClientRegistry;
  /** The outermost instance's first. Earlier releases have none. */
  everyClient?: ClientCallback[];
  auth: () => Promise<TokenSource | undefined>;
  monitor: { activity: Emitter<HttpActivity>; lastId: number; failures?: Emitter<HttpFailure> };
}

export class HttpClientProvider extends BaseModuleProvider implements IHttpClientProvider {
  static {
    brand(this, 'HttpClientProvider');
  }
  declare readonly module: AnyModule;
  readonly #heritage: Heritage;
  readonly #tenure: () => Tenure | undefined;
  #latest?: { tenure?: Tenure; calls: Set<HostedCall> };

  constructor(
    { config, ref, hasModule, requireInstance }: ModuleInitializerArgs<HttpClientConfigurator>,
    module: AnyModule,
  ) {
    super({ version: VERSION, config });
    const parent = HERITAGE.get(ref?.http);
    // Looked up when needed, since auth and discovery may themselves wait for this module.
    const nearest = async <T>(name: string): Promise<T | undefined> =>
      hasModule(name) ? requireInstance<T>(name) : (ref as Record<string, T> | undefined)?.[name];
    const tenure = (): Tenure | undefined =>
      (TENURE.get(config.auth) ?? TENURE.get(ref?.auth) ?? TENURE.get(ref?.http))?.();
    TENURE.set(this, (this.#tenure = tenure));
    this.module = module;
    this.#heritage = {
      registry: new ClientRegistry(config, parent?.registry, tenure, () =>
        requireInstance<ServiceLocator>('serviceDiscovery'),
      ),
      everyClient: [...(parent?.everyClient ?? []), ...(config.everyClient ?? [])],
      auth: async () => (await nearest<TokenSource>('auth')) ?? parent?.auth(),
      monitor: parent?.monitor ?? { activity: new Emitter(), lastId: 0 },
    };
    HERITAGE.set(this, this.#heritage);
  }

  get open(): { requests: number; streams: number } {
    const open = { requests: 0, streams: 0 };
    for (const call of this.#calls()) if (call.open) open[`${call.kind}s`]++;
    return open;
  }

  get activity$(): Observable<HttpActivity> {
    return this._own(this.#heritage.monitor.activity);
  }

  get failure$(): Observable<HttpFailure> {
    return this._own((this.#heritage.monitor.failures ??= new Emitter()));
  }

  hasClient(name: string): boolean {
    return !!this.#heritage.registry.find(name);
  }

  createClient<TClient extends IHttpClient = HttpClient>(
    client: string | HttpClientOptions<TClient>,
  ): TClient {
    if (typeof client === 'object') return this.#create(client) as TClient;
    const recipe = this.#heritage.registry.find(client) ?? (isAbsolute(client) && { baseUri: client });
    if (recipe) return this.#create({ ...recipe, name: client }) as TClient;
    throw new ClientNotFoundException(
      `No HTTP client is named "${client}". Add it with configureHttpClient or useFrameworkServiceClient.`,
    );
  }

  createCustomClient<TClient extends IHttpClient>(name: string): TClient {
    return this.createClient<TClient>(name);
  }

  /** Starts the look-ups of discovered clients. The module calls it once the instance has started. */
  prefetch(): void {
    this.#heritage.registry.prefetch();
  }

  /** The calls of the present tenure, which end with it. */
  readonly #calls = (): Set<HostedCall> => {
    const tenure = this.#tenure();
    if (this.#latest && this.#latest.tenure === tenure) return this.#latest.calls;
    const calls = new Set<HostedCall>();
    const end = (): void => {
      for (const call of calls) call.abort(tenure?.reason);
    };
    this.#latest = { tenure, calls };
    this._addTeardown(end);
    if (tenure) this._addTeardown(tenure.onEnd(end));
    return calls;
  };

  #create(recipe: ClientRecipe): IHttpClient {
    const { baseUri = '', name = baseUri, ctor = HttpClient, defaultScopes, selector } = recipe;
    const handlers = createHandlers(recipe);
    const client = new ctor(baseUri, handlers);
    if (defaultScopes) client.defaultScopes = [defaultScopes].flat();
    if (selector) client.selector = selector;
    const calls = this.#calls;
    const host: ClientHost = {
      get calls() {
        return calls();
      },
      // An app's module has ended with its account, even before it is disposed.
      disposed: () => this.disposed || !!this.#tenure()?.ended,
      auth: this.#heritage.auth,
      tenure: this.#tenure,
      locate: recipe.locate && follower(client, baseUri, recipe.locate, this.#tenure),
      own: (source) => this._own(source),
      report: (request, kind) => this.#report(name, request, kind),
    };
    HOST.set(client, host);
    for (const callback of this.#heritage.everyClient ?? []) callback(client);
    recipe.onCreate?.(client);
    if (!(client instanceof HttpClient)) authorizeInPipeline(client, handlers, host);
    return client;
  }

  #report(client: string, request: FetchRequest, kind: HostedCall['kind']): ReportEnd | undefined {
    const { monitor } = this.#heritage;
    const watched = monitor.activity.observed;
    if (!watched && !monitor.failures?.observed) return undefined;
    const { method = 'GET', uri: url, scopes = [] } = request;
    const describe = (): HttpFailure => ({ provider: this, client, method, url, scopes: [...scopes], kind });
    const record = watched && { ...describe(), id: ++monitor.lastId };
    const started = watched ? performance.now() : 0;
    if (record) monitor.activity.next({ ...record, phase: 'start' });
    return (status, error) => {
      if (record) {
        monitor.activity.next({
          ...record,
          phase: 'end',
          status,
          duration: performance.now() - started,
          error,
        });
      }
      const failed = error ? (error as Error).name !== 'AbortError' : (status ?? 0) >= 400;
      if (failed) monitor.failures?.next({ ...describe(), status, error });
    };
  }
}

/** A class that does not extend `HttpClient` sends its own requests, so its token has to come in a handler. */
function authorizeInPipeline(
  client: IHttpClient,
  handlers: Pick<IHttpClient, 'requestHandler'>,
  host: ClientHost,
): void {
  handlers.requestHandler.set('authorization', async (request) => {
    const signal = withTenure(request.signal, host);
    const scopes = scopesFor(request, client.defaultScopes);
    if (scopes.length === 0) return request;
    await host.locate?.();
    const token = await tokenFor({ ...request, scopes, signal }, new BaseAddress(client.uri), host);
    return { ...request, headers: { ...headerRecord(request.headers), authorization: `Bearer ${token}` } };
  });
}
