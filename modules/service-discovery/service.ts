import {
  DocumentError,
  type DocumentLimits,
  DocumentWarning,
  listEntries,
} from '../documents/json-document.ts';
import { readFields, trimFields } from '../documents/spelling.ts';
import { isTexts } from '../support/is-texts.ts';
import { withoutNulls } from '../support/without-nulls.ts';

export interface Service {
  key: string;
  uri: string;
  /** Empty for a service that needs no token. Only a discovery client of your own may leave it out. */
  scopes?: string[];
  id?: string;
  name?: string;
  tags?: string[];
  /** Whether a session override changed it. */
  overridden?: boolean;
  /** @deprecated Use `scopes`. */
  defaultScopes: string[];
}

/** A service as a discovery client of your own gives it. Those who ask for it still get `defaultScopes`. */
export type OwnService = Omit<Service, 'defaultScopes'> & Partial<Pick<Service, 'defaultScopes'>>;

/** A service as a list has it. */
export interface ServiceEntry {
  key: string;
  uri: string;
  scopes?: readonly string[] | null;
  id?: string | null;
  name?: string | null;
  tags?: readonly string[] | null;
}

const KEYS = ['key', 'uri', 'scopes', 'defaultScopes', 'id', 'name', 'tags'];

/** `uri` as a whole http(s) URL. One that is whole already stays as it was written. */
export function httpUrl(
  uri: unknown,
  base: string | undefined = globalThis.location?.href,
): string | undefined {
  if (!uri || typeof uri !== 'string' || !URL.canParse(uri, base)) return undefined;
  return [uri, new URL(uri, base).href].find((url) => /^https?:\/\//i.test(url));
}

/** Checks one entry, and gives the service or what is wrong. Nulls go, and unknown keys stay. */
export function toService(entry: unknown, base?: string): Service | string {
  const fields = trimFields(withoutNulls(entry), ['key', 'uri', 'scopes', 'defaultScopes']);
  const uri = httpUrl(fields.uri, base);
  if (!fields.key || typeof fields.key !== 'string') return '"key" should be text';
  if (!uri) return '"uri" should be an http(s) URL';
  for (const name of ['scopes', 'defaultScopes', 'tags']) {
    if (!isTexts(fields[name] ?? [])) return `"${name}" should be a list of text`;
  }
  const scopes = (fields.scopes ?? fields.defaultScopes ?? []) as string[];
  return { ...fields, key: fields.key, uri, scopes, defaultScopes: scopes };
}

/**
 * The services of a list, by key. An entry that cannot be used is reported and left out, and a
 * likely misspelling is reported as a `DocumentWarning`, once for each spelling.
 */
export function readServices(
  document: unknown,
  source: string,
  onError: (error: unknown) => void,
  base?: string,
  limits?: DocumentLimits,
): Map<string, Service> {
  const services = new Map<string, Service>();
  const doubted = new Set<string>();
  listEntries(document, source, limits).forEach((entry, index) => {
    const place = `entry ${index + 1} (${JSON.stringify((entry as ServiceEntry | null)?.key) ?? 'no key'})`;
    const typos = new Map<string, string>();
    const fields = readFields(entry ?? {}, KEYS, (key, advice) => typos.set(key, `"${key}" ${advice}`));
    const service = toService(fields, base);
    if (typeof service === 'string' || services.has(service.key)) {
      const fault = typeof service === 'string' ? service : '"key" should be unique';
      onError(new DocumentError(source, [`${place} is left out: ${fault}.`, ...typos.values()].join(' ')));
      return;
    }
    services.set(service.key, service);
    for (const [key, typo] of typos) {
      if (!doubted.has(key)) onError(new DocumentWarning(source, `${place}: ${typo}`));
      doubted.add(key);
    }
  });
  return services;
}
