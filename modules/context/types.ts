import type { ListAddress } from '../documents/fetch-list.ts';
import type { Eventual } from '../support/async.ts';

export interface ContextItemType {
  id: string;
  isChildType?: boolean;
  parentTypeIds?: string[];
}

/** Something that apps work on, such as a project or a facility. */
export interface ContextItem<TValue = Record<string, unknown>> {
  id: string;
  type: ContextItemType;
  value: TValue;
  externalId?: string;
  source?: string;
  title?: string;
  subTitle?: string;
  isActive?: boolean;
  isDeleted?: boolean;
  created?: Date;
  updated?: Date;
  graphic?: string;
  meta?: string;
}

/** An instance's context: `undefined` before any choice, and `null` when cleared. */
export type Current = ContextItem | null | undefined;

/**
 * How an instance stands to its parent.
 * - `synced`: it follows.
 * - `resolving`: it is on its way to a new context, and still holds the old one.
 * - `local`: it holds a choice that the parent does not share, or it declined the parent's.
 * - `incompatible`: it cannot follow, and still holds the old context.
 */
export type ContextStatus = 'synced' | 'resolving' | 'local' | 'incompatible';

/**
 * Why an instance's context changes.
 * - `choice`: it was asked to take another item.
 * - `refresh`: it was asked to take the item that it has, perhaps with other fields such as a new title.
 * - `take-over`: it takes on a choice that was made in an app inside it.
 * - `follow`: it follows its parent.
 */
export type ContextChangeCause = 'choice' | 'refresh' | 'take-over' | 'follow';

export interface SetContextOptions {
  /** Refuses an item that this instance does not accept. Default: the value of `resolve`. */
  validate?: boolean;
  /** Takes a related item in place of one that fails validation. */
  resolve?: boolean;
  /** With levels: items that the line should pass through where it can, as when this one has several parents. */
  within?: readonly ContextItem[];
  /** Makes the tree `resolving` while an id loads. For when the URL has already left the present context. */
  pending?: boolean;
  /** The user has agreed to this change already, so no navigation guard asks. Listeners can still veto. */
  confirmed?: boolean;
  /** The change event of this instance is not cancelable. */
  force?: boolean;
}

export interface ContextFilter {
  type?: readonly string[];
  externalId?: string;
}

export interface QueryContextParameters {
  search?: string;
  filter?: ContextFilter;
}

export interface RelatedContextParameters {
  item: ContextItem;
  filter?: ContextFilter;
}

/** One look-up. The signal aborts when nobody waits for the answer any more. */
type LookupFn<TArgs, TResult> = (args: TArgs, signal: AbortSignal) => Eventual<TResult>;

export type ContextLookup<TArgs, TResult> =
  | LookupFn<TArgs, TResult>
  | { client: { fn: LookupFn<TArgs, TResult> }; key?: (args: TArgs) => string; expire?: number };

/** Where items come from. `TParameters` is what the function given to `setContextParameterFn` returns. */
export interface ContextClient<TParameters = QueryContextParameters> {
  get: ContextLookup<{ id: string }, ContextItem | null | undefined>;
  query: ContextLookup<TParameters, ContextItem[]>;
  related?: ContextLookup<RelatedContextParameters, ContextItem[]>;
  /** Another way to write `related`, which may also give a single item. */
  resolve?: (item: ContextItem, filter?: ContextFilter) => Eventual<ContextItem[] | ContextItem>;
}

/** An item as people write it in a list. */
export interface StaticContextItem extends Partial<Omit<ContextItem, 'id' | 'type' | 'created' | 'updated'>> {
  id: string;
  type: string | ContextItemType;
  created?: string | Date;
  updated?: string | Date;
  /** The ids of related items. A relation holds both ways, so one side is enough. */
  related?: readonly string[];
}

/** A list is checked when it is first used, so it may also come straight from JSON. */
export type StaticContextItems = readonly StaticContextItem[] | readonly unknown[] | ListAddress;
