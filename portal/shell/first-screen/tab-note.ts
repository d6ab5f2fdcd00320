import { anyText, listOf, object } from '../../../modules/documents/schema.ts';
import { validate } from '../../../modules/documents/validate.ts';
import type { ServiceAddress } from '../../../modules/context/service-client.ts';
import { pageBasename } from '../../../modules/navigation/urls.ts';
import { writeStorage } from '../preferences/storage.ts';

/** A request for an item or, with `relatedTypes`, for the items of those types that are related to it. */
export interface Lookup {
  id: string;
  relatedTypes?: string[];
}

/** What the last portal that ran in this tab asked for. It holds no answers, so losing it costs only time. */
export interface TabNote {
  version: 1;
  account?: string;
  contextService?: ServiceAddress;
  /** The latest look-ups of related items, the newest first. */
  lookups: Lookup[];
}

const noteSchema = object(
  {
    version: { type: 'number', minimum: 1, maximum: 1 },
    account: anyText,
    contextService: object({ baseUri: anyText, defaultScopes: listOf(anyText) }, ['baseUri']),
    lookups: listOf(object({ id: anyText, relatedTypes: listOf(anyText) }, ['id'])),
  },
  ['version', 'lookups'],
);

const key = (): string => `portico.first-screen:${pageBasename()}`;

export function readTabNote(): TabNote | undefined {
  try {
    return validate<TabNote>(noteSchema, JSON.parse(sessionStorage.getItem(key()) ?? ''), { source: key() });
  } catch {
    return undefined;
  }
}

/** If storage is blocked or full, the next load waits as a first one does. */
export function writeTabNote(note: TabNote): void {
  writeStorage(key(), JSON.stringify(note), 'sessionStorage');
}
