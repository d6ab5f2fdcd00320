import { fetchList } from '../documents/fetch-list.ts';
import type { MaybePromise } from '../support/async.ts';
import { BrowserRecords } from '../user-data/browser-records.ts';
import { UserDataError } from '../user-data/errors.ts';
import { type Fields, FORMAT_VERSION, refuseNewer } from '../user-data/format.ts';
import type { KeepingService, ServiceRequest } from '../user-data/service.ts';
import type { StoreScope } from '../user-data/tenure-data.ts';
import type { BookmarkUser } from './types.ts';

/** Where saved views are kept. Each method but `remove` gives the records as they now are. */
export interface BookmarkKeeper {
  readonly canShare: boolean;
  list(): MaybePromise<unknown[]>;
  get(id: string): MaybePromise<unknown>;
  create(id: string, fields: Fields): MaybePromise<unknown>;
  /** Changes only the given fields. */
  change(id: string, fields: Fields): MaybePromise<unknown>;
  setFavorite(id: string, isFavorite: boolean): MaybePromise<unknown>;
  remove(id: string): MaybePromise<unknown>;
}

export function bookmarksInBrowser(args: StoreScope): BookmarkKeeper {
  const records = new BrowserRecords(args);
  function get(id: string): Fields {
    const record = records.get(id);
    if (record) return record;
    const message = 'It has been deleted, or was saved in another browser or by another account.';
    throw new UserDataError('missing', message);
  }
  function put(id: string, record: Fields): Fields {
    // Without a service nobody else can open it, whatever the caller asked for.
    records.set(id, { ...record, isShared: false });
    return get(id);
  }
  return {
    canShare: false,
    list: () => records.entries().map(([, record]) => record),
    get,
    create(id, fields): Fields {
      const { id: userId = '', name = '' } = (args.tenure.account ?? {}) as Partial<BookmarkUser>;
      return put(id, { ...fields, id, created: new Date(), createdBy: { id: userId, name } });
    },
    change: (id, fields) => put(id, { ...get(id), ...fields, updated: new Date() }),
    setFavorite: (id, isFavorite) => put(id, { ...get(id), isFavorite }),
    remove: (id) => records.set(id),
  };
}

export function bookmarksInService(service: KeepingService): BookmarkKeeper {
  const missing = (cause?: unknown): UserDataError =>
    new UserDataError('missing', 'It has been deleted, or its owner does not share it.', { cause });
  async function send(id: string, request?: ServiceRequest, suffix = ''): Promise<unknown> {
    // An id may come from a link, and a URL's path would take dots for a step.
    if (/^\.*$/.test(id)) throw missing();
    try {
      return await service.json(`bookmarks/${encodeURIComponent(id)}${suffix}`, request);
    } catch (error) {
      throw (error as { response?: Response }).response?.status === 404 ? missing(error) : error;
    }
  }
  async function sendUnlessNewer(id: string, request: ServiceRequest): Promise<unknown> {
    if (!service.closing) refuseNewer(await send(id));
    return send(id, request);
  }
  return {
    canShare: true,
    async list(): Promise<unknown[]> {
      service.keepTokenReady();
      const { content } = await fetchList('bookmarks', (url, read) =>
        service.client.fetch(url, { ...service.init, selector: read }),
      );
      return Array.isArray(content) ? content : (content as { value: unknown[] }).value;
    },
    get: send,
    create: (id, fields) => send(id, { method: 'PUT', body: { ...fields, version: FORMAT_VERSION } }),
    change: (id, fields) =>
      sendUnlessNewer(id, { method: 'PATCH', body: { ...fields, version: FORMAT_VERSION } }),
    setFavorite: (id, isFavorite) => send(id, { method: isFavorite ? 'PUT' : 'DELETE' }, '/favorite'),
    remove: (id) =>
      sendUnlessNewer(id, { method: 'DELETE' }).catch((error: UserDataError) => {
        if (error.reason !== 'missing') throw error;
      }),
  };
}
