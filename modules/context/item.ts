import { DocumentError } from '../documents/json-document.ts';
import { canonical } from '../support/canonical.ts';
import { withoutNulls } from '../support/without-nulls.ts';
import type { ContextItem } from './types.ts';

export function isItem(value: unknown): value is ContextItem {
  const item = value as Partial<ContextItem> | null | undefined;
  return typeof item?.id === 'string' && typeof item.type?.id === 'string';
}

/** An empty list of types stands for all of them. */
export function hasType(item: ContextItem, types: readonly string[] = []): boolean {
  return types.length === 0 || types.some((type) => type.toLowerCase() === item.type.id.toLowerCase());
}

/** Whether both are one item, whatever its fields, or both are cleared. */
export function isSameId(a: ContextItem | null | undefined, b: ContextItem | null | undefined): boolean {
  return a && b ? a.id === b.id : a === b;
}

/** Compares by content: the same id under a new title is a change, and an equal copy is not. */
export function isSame(a: ContextItem | null | undefined, b: ContextItem | null | undefined): boolean {
  try {
    return a === b || (a?.id === b?.id && JSON.stringify(a, canonical) === JSON.stringify(b, canonical));
  } catch {
    return false;
  }
}

/** A long number has been rounded by now, perhaps to another item's id. */
export function readText(value: string | number, key: string, place: string): string {
  if (typeof value === 'string' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value);
  throw new DocumentError(place, `has a number as "${key}" that is too long to be exact. Put it in quotes.`);
}

/** Reads an item as a service sends it or a person writes it. Unknown fields are kept. */
export function readItem(entry: unknown, place: string): ContextItem {
  const item = withoutNulls(entry);
  const type = (typeof item.type === 'string' ? { id: item.type } : item.type) as
    | { parentTypeIds?: unknown }
    | undefined;
  item.type = { ...withoutNulls(type), ...(type?.parentTypeIds === null && { parentTypeIds: [] }) };
  item.value ??= {};
  for (const key of ['id', 'externalId', 'title', 'subTitle']) {
    if (typeof item[key] === 'number') item[key] = readText(item[key], key, place);
  }
  for (const key of ['created', 'updated']) {
    if (typeof item[key] === 'string') item[key] = new Date(item[key]);
  }
  if (isItem(item) && item.id) return item;
  throw new DocumentError(place, 'is not a context item. Give it an "id" and a "type".');
}
