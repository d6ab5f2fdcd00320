import { BehaviorSubject } from 'rxjs';
import type { AppScope } from '../app/contract.ts';
import { slot } from '../support/copies.ts';
import type { Tenure } from '../support/tenure.ts';
import { memoryStorage, type RecordStorage } from './memory-storage.ts';
import { type Kind, keyPrefix } from './storage-keys.ts';

/** A phone may end a `hidden` page with no further word. One that is `closing` runs only its microtasks. */
export type PageState = 'shown' | 'hidden' | 'closing';

/** What the settings, views and flags of one tenure have in common. It outlasts the tenure, for late writes. */
export interface TenureData {
  readonly root: AppScope['root'];
  readonly tenure: Tenure;
  /** Aborts when the tenure or the tree ends. Nothing is sent after that, since it would go as the next account. */
  readonly signal: AbortSignal;
  readonly page: BehaviorSubject<PageState>;
  readonly stores: Map<string, unknown>;
  /** The services that discovery has found, by kind and account. `undefined` says that there is no such service. */
  readonly services: Map<string, unknown>;
  /** Holds the records of a user who has no account to store them under. */
  readonly pageStorage: RecordStorage;
}

/** Whose data a store holds, and of which kind. */
export interface StoreScope extends TenureData {
  readonly kind: Kind;
}

/** On a tenure. The copy that first needs a store makes it, and others use its public members. */
const DATA = /* @__PURE__ */ slot<TenureData>('user-data.tenure', 1);

function watchPage(signal: AbortSignal): BehaviorSubject<PageState> {
  const page = new BehaviorSubject<PageState>('shown');
  const on = (type: string, listener: () => void): void =>
    globalThis.addEventListener?.(type, listener, { signal });
  on('pagehide', () => page.next('closing'));
  on('pageshow', () => page.next('shown'));
  on('visibilitychange', () => page.value === 'closing' || page.next(document.hidden ? 'hidden' : 'shown'));
  return page;
}

export function dataOf(root: AppScope['root'], tenure: Tenure): TenureData {
  const known = DATA.get(tenure);
  if (known) return known;
  const ending = new AbortController();
  const { signal } = ending;
  const following = root.auth.account$.subscribe({ complete: () => ending.abort() });
  tenure.onEnd(() => {
    following.unsubscribe();
    ending.abort(tenure.reason);
  });
  const data: TenureData = {
    root,
    tenure,
    signal,
    page: watchPage(signal),
    stores: new Map(),
    services: new Map(),
    pageStorage: memoryStorage(),
  };
  DATA.set(tenure, data);
  return data;
}

/** How the keys of a store's records begin. A first sign-in changes that, so ask at each use. */
export function prefixOf({ root, tenure, kind }: StoreScope): string {
  return keyPrefix({ navigation: root.navigation, auth: tenure }, kind);
}

/** A token function with no account serves users that cannot be told apart, so the browser keeps nothing of them. */
export function isNameless({ root, tenure }: TenureData): boolean {
  return !tenure.account && !!root.auth.hasTokenProvider;
}
