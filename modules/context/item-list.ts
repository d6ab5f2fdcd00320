import { DocumentError, type DocumentLimits, listEntries } from '../documents/json-document.ts';
import { messageOf } from '../support/message-of.ts';
import { readItem } from './item.ts';
import type { ContextItem } from './types.ts';

const MAX_REPORTS = 10;

/** Reports a list's faults one by one, unless they are so many that they would drown every other report. */
export function reportFaults(faults: unknown[], source: string, report: (error: unknown) => void): void {
  if (faults.length <= MAX_REPORTS) for (const fault of faults) report(fault);
  else report(new DocumentError(source, `has ${faults.length} faults. The first is ${messageOf(faults[0])}`));
}

/** Reads a list of items by id. A faulty entry is reported and left out, and the others serve. */
export function readItems(
  document: unknown,
  source: string,
  report: (error: unknown) => void,
  limits?: DocumentLimits,
): Map<string, ContextItem> {
  const items = new Map<string, ContextItem>();
  const faults: unknown[] = [];
  for (const [index, entry] of listEntries(document, source, limits).entries()) {
    const place = `${source}, entry ${index + 1}`;
    try {
      const item = readItem(entry, place);
      if (items.has(item.id)) throw new DocumentError(place, `repeats the id "${item.id}". Give it its own.`);
      items.set(item.id, item);
    } catch (error) {
      faults.push(error);
    }
  }
  reportFaults(faults, source, report);
  return items;
}
