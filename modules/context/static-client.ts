import {
  DocumentError,
  type DocumentLimits,
  DocumentWarning,
  listEntries,
} from '../documents/json-document.ts';
import { readFields, trimFields } from '../documents/spelling.ts';
import { readItems, reportFaults } from './item-list.ts';
import { hasType } from './item.ts';
import type { BuiltInClient } from './rest-client.ts';
import type { ContextFilter, ContextItem, StaticContextItem } from './types.ts';

const KEYS = [
  'id',
  'type',
  'title',
  'subTitle',
  'externalId',
  'related',
  'value',
  'source',
  'isActive',
  'isDeleted',
  'created',
  'updated',
  'graphic',
  'meta',
];

/** Mends stray spaces in a list that people write, and warns once of each likely misspelling. */
function tidy(entries: unknown[], source: string, report: (error: unknown) => void): unknown[] {
  const doubted = new Set<string>();
  return entries.map((entry, index) => {
    const fields = readFields(entry ?? {}, KEYS, (key, advice) => {
      if (!doubted.has(key))
        report(new DocumentWarning(`${source}, entry ${index + 1}`, `"${key}" ${advice}`));
      doubted.add(key);
    });
    return trimFields(fields, ['id', 'type', 'externalId', 'related']);
  });
}

const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

const relatedIds = (item: ContextItem): string[] =>
  [(item as StaticContextItem).related ?? []].flat().map(String);

const passes = (item: ContextItem, { type, externalId }: ContextFilter = {}): boolean =>
  hasType(item, type) && (!externalId || item.externalId === externalId);

/** Answers look-ups from a list in memory. */
export function createStaticClient(
  document: unknown,
  source: string,
  report: (error: unknown) => void,
  limits?: DocumentLimits,
): BuiltInClient {
  const byId = readItems(tidy(listEntries(document, source, limits), source, report), source, report, limits);
  const items = [...byId.values()];
  // A relation holds both ways. Those that an item names come first, in its order, since the first that fits is taken.
  const named = (item: ContextItem): ContextItem[] => relatedIds(item).flatMap((id) => byId.get(id) ?? []);
  const relations = new Map(items.map((item) => [item.id, new Set(named(item))]));
  const faults: DocumentError[] = [];
  for (const item of items) {
    for (const id of relatedIds(item)) {
      if (relations.get(id)?.add(item)) continue;
      faults.push(new DocumentError(source, `"${item.id}" is related to "${id}", which is not in the list.`));
    }
  }
  reportFaults(faults, source, report);
  const texts: string[] = [];
  return {
    get: ({ id }) => byId.get(id),
    query(parameters) {
      if (typeof parameters === 'string') {
        throw new TypeError('Static context items cannot answer a query string. Give { search, filter }.');
      }
      const words = fold(parameters.search ?? '').split(/\s+/);
      return items.filter((item, index) => {
        const text = (texts[index] ??= fold([item.title, item.subTitle, item.externalId, item.id].join(' ')));
        return words.every((word) => text.includes(word)) && passes(item, parameters.filter);
      });
    },
    related: ({ item, filter }) =>
      [...(relations.get(item.id) ?? named(item))].filter((other) => passes(other, filter)),
  };
}

/** As `createStaticClient`, for a list that may still be on its way. */
export async function staticClientFor(
  document: unknown,
  source: string,
  report: (error: unknown) => void,
  limits?: DocumentLimits,
): Promise<BuiltInClient> {
  return createStaticClient(await document, source, report, limits);
}
