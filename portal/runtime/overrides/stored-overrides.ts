import type { AppModules } from '../../../modules/app/contract.ts';
import { APP_OVERRIDES_KEY, readAppOverrides } from '../../../modules/app/overrides.ts';
import { serviceOverridesKey } from '../../../modules/service-discovery/overrides.ts';
import { isRecord } from '../../../modules/support/is-record.ts';

export interface Override {
  kind: 'app' | 'service';
  key: string;
  url?: string;
  scopes?: string[];
}

function readServiceOverrides(): Map<string, unknown> {
  try {
    const stored: unknown = JSON.parse(sessionStorage.getItem(serviceOverridesKey) ?? '{}');
    return new Map(isRecord(stored) ? Object.entries(stored) : []);
  } catch {
    return new Map();
  }
}

/** The overrides of this tab that the tree honours. */
export function readOverrides({ app, serviceDiscovery }: AppModules): Override[] {
  const services = serviceDiscovery.config.allowOverrides ? [...readServiceOverrides()] : [];
  return [
    ...[...app.overrides].map(([key, url]): Override => ({ kind: 'app', key, url })),
    ...services.flatMap(([key, stored]): Override[] => {
      const fields = isRecord(stored) ? stored : {};
      const url = typeof fields.url === 'string' ? fields.url : undefined;
      const scopes = Array.isArray(fields.scopes) ? fields.scopes.map(String) : undefined;
      return url || scopes ? [{ kind: 'service', key, url, scopes }] : [];
    }),
  ];
}

function writeAppOverrides(overrides: ReadonlyMap<string, string>): void {
  const stored = { version: 1, apps: Object.fromEntries(overrides) };
  if (overrides.size === 0) sessionStorage.removeItem(APP_OVERRIDES_KEY);
  else sessionStorage.setItem(APP_OVERRIDES_KEY, JSON.stringify(stored));
}

/** Stores an override. One with neither `url` nor `scopes` is removed. */
export function writeOverride({ kind, key, url, scopes }: Override): void {
  if (kind === 'app') {
    const apps = readAppOverrides();
    if (url) apps.set(key, url);
    else apps.delete(key);
    return writeAppOverrides(apps);
  }
  const services = readServiceOverrides();
  if (url || scopes) services.set(key, { url, scopes });
  else services.delete(key);
  if (services.size === 0) sessionStorage.removeItem(serviceOverridesKey);
  else sessionStorage.setItem(serviceOverridesKey, JSON.stringify(Object.fromEntries(services)));
}
