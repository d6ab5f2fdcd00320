import { DocumentError } from '../documents/json-document.ts';
import { object, texts } from '../documents/schema.ts';
import { likelyMeant } from '../documents/spelling.ts';
import { type Origin, pathTo, resolveUrl, validate } from '../documents/validate.ts';
import { isRecord } from '../support/is-record.ts';
import { type Endpoint, listAddressSchema } from './manifest.ts';

/**
 * Where a feed is, and whom it is for.
 *
 * @example
 * { url: 'https://apps.example/feeds/pilot.json', roles: ['pilot'] }
 */
export interface FeedAddress extends Endpoint {
  /** The feed counts only for an account that has one of these. */
  roles?: string[];
}

export const feedAddressSchema = object({ ...listAddressSchema.properties, roles: texts }, ['url']);

/** One part of a config's `apps`: a feed to fetch, manifests that are written there, or a mistake. */
export type FeedPart =
  { address: FeedAddress } | { entries: unknown[]; firstIndex: number } | { fault: DocumentError };

function namesFeed(entry: unknown): boolean {
  if (!isRecord(entry)) return typeof entry === 'string';
  const keys = Object.keys(entry);
  return !('appKey' in entry || 'build' in entry) && keys.some((key) => likelyMeant(key, ['url']));
}

function partFor(entry: unknown, origin: Origin): FeedPart {
  // With "role" for "roles", a pilot's apps would go to everyone. So a likely typo is a fault here.
  const onWarning = (typo: DocumentError): never => {
    throw typo;
  };
  try {
    const given = typeof entry === 'string' ? { url: entry } : entry;
    const address = validate<FeedAddress>(feedAddressSchema, given, { ...origin, onWarning });
    return { address: { ...address, url: resolveUrl(address.url, 'url', origin) } };
  } catch (fault) {
    if (fault instanceof DocumentError) return { fault };
    throw fault;
  }
}

/** Splits a config's `apps` into its parts, in order. Manifests that stand together are one part. */
export function partsOf(apps: readonly unknown[] | FeedAddress, origin: Origin): FeedPart[] {
  if ('url' in apps) return [{ address: apps }];
  const parts: FeedPart[] = [];
  for (const [index, entry] of apps.entries()) {
    const last = parts.at(-1);
    if (namesFeed(entry)) parts.push(partFor(entry, { ...origin, path: pathTo(origin.path, index) }));
    else if (last && 'entries' in last) last.entries.push(entry);
    else parts.push({ entries: [entry], firstIndex: index });
  }
  return parts.length > 0 ? parts : [{ entries: [], firstIndex: 0 }];
}
