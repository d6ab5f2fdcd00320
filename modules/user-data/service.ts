import { filter } from 'rxjs';
import type { IHttpClient } from '../http/client/types.ts';
import { abortable, firstValueOr } from '../support/async.ts';
import { ageOf, type Moment, now } from '../support/clock.ts';
import { messageOf } from '../support/message-of.ts';
import { unlessSlow } from '../support/next-task.ts';
import { UserDataError } from './errors.ts';
import { prefixOf, type StoreScope } from './tenure-data.ts';

export interface ServiceRequest {
  method?: string;
  body?: unknown;
}

/** Browsers go on sending after the page has closed, but refuse a request that takes the total over 64 KiB. */
const KEEPALIVE_BYTES = 60_000;
const SPARE_TOKEN_MS = 60_000;

let keptAlive = 0;

/** A discovered service that keeps an account's data. It is called as the portal, so a write outlives its app. */
export class KeepingService {
  readonly client: IHttpClient;
  /** For every request. */
  readonly init: { signal: AbortSignal; timeout: number; cache: RequestCache };
  readonly #args: StoreScope;
  /** A page that is closing cannot wait for a token, so one is kept ready. */
  #spare?: { asked: Moment; token?: string };

  constructor(client: IHttpClient, args: StoreScope) {
    this.client = client;
    this.init = { signal: args.signal, timeout: args.root.app.limits.loadTimeout, cache: 'no-store' };
    this.#args = args;
  }

  /** If so, no answer will be heard, and a write must not wait for one. */
  get closing(): boolean {
    return this.#args.page.value === 'closing';
  }

  async json(path: string, request: ServiceRequest = {}): Promise<unknown> {
    const bytes = new Blob([JSON.stringify(request)]).size;
    const keepalive = !!request.method && keptAlive + bytes < KEEPALIVE_BYTES;
    const token = this.closing && this.#spare?.token;
    const authorized = token && { headers: { authorization: `Bearer ${token}` }, replaceScopes: true };
    if (keepalive) keptAlive += bytes;
    try {
      const answer = this.client.json(path, { ...this.init, ...request, ...authorized, keepalive });
      this.keepTokenReady();
      return await answer;
    } finally {
      if (keepalive) keptAlive -= bytes;
    }
  }

  /** Only beside a request, which needs the same token. So this never causes a renewal or a prompt of its own. */
  keepTokenReady(): void {
    const { root, tenure, signal } = this.#args;
    const scopes = this.client.defaultScopes ?? [];
    // With no account, the next token may be another user's.
    if (scopes.length === 0 || !tenure.account || signal.aborted) return;
    if (this.#spare && ageOf(this.#spare.asked) < SPARE_TOKEN_MS) return;
    const spare = { ...this.#spare, asked: now() };
    this.#spare = spare;
    root.auth.acquireAccessToken({ request: { scopes }, signal }).then(
      (token) => (spare.token = token),
      () => (this.#spare = undefined),
    );
  }
}

async function lookUp({ root, kind }: StoreScope): Promise<IHttpClient | undefined> {
  try {
    return await root.serviceDiscovery.createClient(kind);
  } catch (error) {
    if ((error as Error).name === 'ServiceNotFoundError') return undefined;
    throw error;
  }
}

/** For an account that has left before it was known where its data is kept. Only the portal's present list can tell. */
async function lookUpLate(args: StoreScope): Promise<IHttpClient | undefined> {
  const found = lookUp(args);
  await unlessSlow(found);
  // A list that needs a sign-in may never come.
  const needsUser = firstValueOr(args.root.auth.interactionRequired$.pipe(filter(Boolean)), true);
  return Promise.race([found, needsUser.then(() => Promise.reject(args.signal.reason))]);
}

/**
 * Gives nothing if the portal has no service for this kind of data. A list of services that fails to load is an
 * error: to use the browser meanwhile would leave the user's data in two places.
 */
export async function findService(args: StoreScope): Promise<KeepingService | undefined> {
  const { signal } = args;
  // A user's list may differ from the one that they had before they signed in.
  const key = prefixOf(args);
  const services = args.services as Map<string, KeepingService | undefined>;
  if (services.has(key)) return services.get(key);
  let client: IHttpClient | undefined;
  try {
    signal.throwIfAborted();
    client = await abortable(lookUp(args), signal);
  } catch (error) {
    if (!signal.aborted) throw error;
    client = await lookUpLate(args);
  }
  if (key !== prefixOf(args)) return findService(args);
  if (!services.has(key)) services.set(key, client && new KeepingService(client, args));
  return services.get(key);
}

/** Gives a function that finds a store's keeper, which `create` makes for a service, or with none for the browser. */
export function keeperFinder<T>(args: StoreScope, create: (service?: KeepingService) => T): () => Promise<T> {
  let kept: { service?: KeepingService; keeper: T } | undefined;
  return async () => {
    const service = await findService(args);
    if (!kept || kept.service !== service) kept = { service, keeper: create(service) };
    return kept.keeper;
  };
}

/** Puts a failure of the service, or of finding it, in words for the user. */
export function asUserDataError(cause: unknown, { kind, tenure }: StoreScope): UserDataError {
  if (cause instanceof UserDataError) return cause;
  const { data, name } = cause as { data?: { message?: unknown }; name?: string };
  let problem = `failed: ${typeof data?.message === 'string' ? data.message : messageOf(cause)}`;
  if (name === 'HttpNetworkError') problem = 'could not be reached. Check the network.';
  if (tenure.ended) problem = 'cannot be used for an account that has left. Sign in again.';
  return new UserDataError('service', `The "${kind}" service ${problem}`, { cause });
}
