import { type Moment, now } from '../support/clock.ts';
import { isYounger } from '../support/is-younger.ts';
import { Outage } from '../support/outage.ts';
import { retryDelay } from '../support/retry.ts';
import { ServiceNotFoundError } from './errors.ts';
import type { OwnService, Service } from './service.ts';

/**
 * Finds services. Without a type argument it fits both a client of your own, which gives an `OwnService`, and
 * code that reads a `Service` from one of Portico's.
 */
// oxlint-disable-next-line typescript/no-explicit-any -- no other type can be written as one and read as the other
export interface IServiceDiscoveryClient<TService extends OwnService = any> {
  /**
   * Every service in the list. With `allow_cache`, an expired list is given at once, while a new one loads.
   *
   * @example
   * const keys = (await modules.serviceDiscovery.resolveServices()).map(({ key }) => key);
   */
  resolveServices(allow_cache?: boolean): Promise<TService[]>;
  /**
   * One service's address and scopes. Rejects with a `ServiceNotFoundError` if the list has no such key.
   *
   * @example
   * const { uri, scopes } = await modules.serviceDiscovery.resolveService('orders');
   */
  resolveService(key: string, allow_cache?: boolean): Promise<TService>;
}

export type ServiceMap = ReadonlyMap<string, Service>;

const FRESH_MS = 5 * 60_000;
const REFRESH_TIMEOUT_MS = 10_000;
const BACKGROUND_RETRY = { delay: 30_000 };

/** Looks services up in the list that `list` gives. */
export function createDiscoveryClient(
  list: (allow_cache?: boolean) => Promise<ServiceMap> | ServiceMap,
): IServiceDiscoveryClient<Service> {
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
  load: (timeout?: number) => Promise<ServiceMap>,
  onError: (error: unknown) => void,
): (allow_cache?: boolean) => Promise<ServiceMap> | ServiceMap {
  let services: ServiceMap | undefined;
  let loading: Promise<ServiceMap> | undefined;
  let loaded: Moment | undefined;
  let failed: Moment | undefined;
  let quietFor = 0;
  const outage = new Outage(onError);

  async function refresh(): Promise<ServiceMap> {
    try {
      // The first load is given longer: there is nothing to fall back on.
      services = await load(services && REFRESH_TIMEOUT_MS);
      loaded = now();
      outage.end();
    } catch (error) {
      outage.fail(error);
      if (!services) throw error;
      failed = now();
      quietFor = retryDelay(error, 0, BACKGROUND_RETRY);
    } finally {
      loading = undefined;
    }
    return services;
  }

  return (allow_cache) => {
    const isQuiet = allow_cache && failed && isYounger(failed, quietFor);
    if (services && (isQuiet || isYounger(loaded as Moment, FRESH_MS))) return services;
    loading ??= refresh();
    return (allow_cache && services) || loading;
  };
}
