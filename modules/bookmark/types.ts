import type { MaybePromise } from '../support/async.ts';

/** What an app puts in a saved view: anything that JSON can hold. */
export type BookmarkData = Record<string, unknown>;

export interface BookmarkUser {
  id: string;
  name: string;
  mail?: string;
}

/** A saved view: an app, its route, the context, and a payload of the app's own. */
export interface Bookmark<TPayload = BookmarkData> {
  id: string;
  name: string;
  description?: string;
  appKey: string;
  /** The route within the app, with its query and fragment. */
  path: string;
  /** With `isLocal`, the app had this item by itself, and the portal was on another. */
  context?: { id: string; name?: string; type?: string; isLocal?: boolean };
  /** In a shared view, another user made it. Check it as you would a URL's query. */
  payload?: TPayload;
  /** Whether other accounts may open it. Only a service can share. */
  isShared: boolean;
  /** Whether it is this account's, which may then change it. */
  isOwn: boolean;
  isFavorite: boolean;
  created: Date;
  createdBy: BookmarkUser;
  updated?: Date;
  sourceSystem?: { identifier: string; name?: string; subSystem?: string };
}

export type BookmarkUpdate<TPayload = BookmarkData> = Partial<
  Pick<Bookmark<TPayload>, 'name' | 'description' | 'isShared' | 'payload' | 'sourceSystem'>
>;

export interface BookmarkCreateArgs<TPayload = BookmarkData> extends BookmarkUpdate<TPayload> {
  name: string;
  /** Needed only from the portal's own modules. An app saves its own views. */
  appKey?: string;
}

export interface BookmarkUpdateOptions {
  /** Keeps the view's payload, route and context. Otherwise the present ones take their place. */
  excludePayloadGeneration?: boolean;
}

/**
 * Says what to save. It gets the payload so far, which begins empty, and the one that the view had. It returns fields to add,
 * or changes `payload` itself.
 *
 * @example
 * bookmark.addPayloadGenerator(() => ({ filter: this.filter }));
 */
export type BookmarkPayloadGenerator<TPayload = BookmarkData> = (
  payload: Partial<TPayload>,
  initial?: Partial<TPayload>,
) => MaybePromise<Partial<TPayload> | undefined | null | void>;
