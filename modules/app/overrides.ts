import { isRecord } from '../support/is-record.ts';

/** In `sessionStorage`: `{ "version": 1, "apps": { "<appKey>": "<URL of a manifest>" } }`. */
export const APP_OVERRIDES_KEY = 'portico.appOverrides';

/** The manifest URL for each overridden app. Empty where storage is damaged or unavailable. */
export function readAppOverrides(): Map<string, string> {
  try {
    const stored: unknown = JSON.parse(sessionStorage.getItem(APP_OVERRIDES_KEY) ?? '{}');
    const apps = isRecord(stored) && stored.version === 1 && isRecord(stored.apps) ? stored.apps : {};
    return new Map(
      Object.entries(apps).filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
    );
  } catch {
    return new Map();
  }
}
