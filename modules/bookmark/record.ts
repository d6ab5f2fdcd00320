import { isRecord } from '../support/is-record.ts';
import { type Fields, isNewer } from '../user-data/format.ts';
import type { Bookmark } from './types.ts';

const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

function dateOf(value: unknown): Date | undefined {
  const time = Date.parse(textOf(value) ?? '');
  return Number.isNaN(time) ? undefined : new Date(time);
}

/** A route that stays inside its app, whatever was stored: dots are resolved, and it names no host. */
function routeOf(value: unknown): string {
  const { pathname, search, hash } = new URL(`http://app/${textOf(value) ?? ''}`);
  return pathname.replace(/^\/+/, '/') + search + hash;
}

/** Reads a stored view. One that is damaged, or in a newer format, gives nothing. */
export function readBookmark(record: unknown): Bookmark | undefined {
  if (!isRecord(record) || isNewer(record)) return undefined;
  const [id, name, appKey = ''] = [record.id, record.name, record.appKey].map(textOf);
  if (!id || !name || !/^\w[\w.-]*$/.test(appKey)) return undefined;
  const context: Fields = isRecord(record.context) ? record.context : {};
  const contextId = textOf(context.id);
  const author: Fields = isRecord(record.createdBy) ? record.createdBy : {};
  return {
    id,
    name,
    description: textOf(record.description),
    appKey,
    path: routeOf(record.path),
    context: contextId
      ? {
          id: contextId,
          name: textOf(context.name),
          type: textOf(context.type),
          ...(context.isLocal === true && { isLocal: true }),
        }
      : undefined,
    payload: (record.payload ?? undefined) as Bookmark['payload'],
    isShared: record.isShared === true,
    isOwn: record.isOwn !== false,
    isFavorite: record.isFavorite === true,
    created: dateOf(record.created) ?? new Date(0),
    createdBy: { id: textOf(author.id) ?? '', name: textOf(author.name) ?? '', mail: textOf(author.mail) },
    updated: dateOf(record.updated),
    sourceSystem: record.sourceSystem as Bookmark['sourceSystem'],
  };
}
