import { ServiceNotFoundError } from './errors.ts';
import type { Service } from './service.ts';

export interface IServiceDiscoveryClient {
  /** With `allow_cache`, an expired list is given at once, while a new one loads. */
  resolveServices(allow_cache?: boolean): Promise<Service[]>;
  resolveService(key: string, allow_cache?: boolean): Promise<Service>;
}

export type ServiceMap = ReadonlyMap<string, Service>;

const FRESH_MS = 5 * 60_000;
const REFRESH_TIMEOUT_MS = 10_000;
const BACKGROUND_RETRY_MS = 30_000;

/** Looks services up in the list that `list` gives. */
export function createDiscoveryClient(
  list: (allow_cache?: boolean) => Promise<ServiceMap> | ServiceMap,
): IServiceDiscoveryClient {
  return {
    resolveServices: async (allow_cache) => [...(await list(allow_cache)).values()],
    async resolveService(key, allow_cache) {
      const service = (await list(allow_cache)).get(key);
      if (service) return service;
      throw new ServiceNotFoundError(`There is no service "${key}". Check the key, or add it to the list.`);
    },
  };
}

/** Keeps a list for five minutes, and for longer if the next one fails to load. Callers share one load. */
export function cached(
  load: (signal?: AbortSignal) => Promise<ServiceMap>,
  onError: (error: unknown) => void,
): (allow_cache?: boolean) => Promise<ServiceMap> | ServiceMap {
  let services: ServiceMap | undefined;
  let loading: Promise<ServiceMap> | undefined;
  let freshUntil = 0;
  let quietUntil = 0;

  async function refresh(): Promise<ServiceMap> {
    try {
      // The first load is given longer: it may be waiting for a sign-in, and there is nothing to fall back on.
      services = await load(services && AbortSignal.timeout(REFRESH_TIMEOUT_MS));
      freshUntil = Date.now() + FRESH_MS;
    } catch (error) {
      if (!services) throw error;
      quietUntil = Date.now() + BACKGROUND_RETRY_MS;
      onError(error);
    } finally {
      loading = undefined;
    }
    return services;
  }

  return (allow_cache) => {
    const now = Date.now();
    if (services && (now < freshUntil || (allow_cache && now < quietUntil))) return services;
    loading ??= refresh();
    return (allow_cache && services) || loading;
  };
}
