import { hashKey } from '../support/hash-key.ts';
import { isTexts } from '../support/is-texts.ts';
import { isTransient } from '../support/retry.ts';
import { BrowserRecords, STORAGE } from './browser-records.ts';
import { type Fields, isNewer, ownValue } from './format.ts';
import { prefixOf, type StoreScope } from './tenure-data.ts';

/** A key's latest value, until it is stored. `undefined` removes the key. */
export interface Change {
  readonly value: unknown;
  /** A `failed` one is tried again only after a read, which may show that it is outdated. */
  phase: 'waiting' | 'sent' | 'failed';
  /** The stored values that it was meant to replace, as marks. Unknown until the first read. */
  replaces?: string[];
  /** Whether another tab has changed the key since, or it failed for a visitor and somebody has signed in since. */
  overtaken?: boolean;
  /** The service has said no, so it holds for this page alone. */
  refused?: boolean;
  channel?: BroadcastChannel;
}

/** Equal for equal values, also if a service has put their keys in another order. */
const markOf = (value: unknown): string => hashKey({ value });

/** One app's changes that are not yet stored. It decides which of them still count. */
export class UnsavedChanges {
  readonly byKey = new Map<string, Change>();
  readonly #args: StoreScope;
  readonly #owner: string;
  /** What a page left behind when it, or its account, went before the answer came. */
  readonly #left: BrowserRecords;
  /** The account's prefix when that was last looked at. */
  #takenFrom?: string;

  constructor(args: StoreScope, owner: string) {
    this.#args = args;
    this.#owner = owner;
    this.#left = new BrowserRecords(args, `~unsent:${owner}:`);
    let isVisitor = !args.tenure.account;
    const following = args.root.auth.account$.subscribe(() => {
      if (!isVisitor || !args.tenure.account) return;
      isVisitor = false;
      for (const change of this.byKey.values()) change.overtaken ||= change.phase === 'failed';
    });
    args.signal.addEventListener('abort', () => {
      following.unsubscribe();
      this.leaveBehind();
      for (const { channel } of this.byKey.values()) channel?.close();
    });
  }

  /** `stored` is absent if nothing has been read yet. */
  add(key: string, value: unknown, stored: Fields | undefined): void {
    const earlier = this.byKey.get(key);
    const change: Change = { value, phase: 'waiting', replaces: stored && [markOf(ownValue(stored, key))] };
    // An earlier write may have arrived although its answer has not.
    change.replaces?.push(...(earlier?.replaces ?? []));
    if (earlier && earlier.phase !== 'waiting') change.replaces?.push(markOf(earlier.value));
    change.replaces &&= [...new Set(change.replaces)];
    earlier?.channel?.close();
    this.byKey.set(key, change);
    this.#tellOtherTabs(key, change);
  }

  /** Forgets a change that is stored or outdated, unless a later one has taken its place. */
  remove(key: string, change: Change): void {
    if (this.byKey.get(key) !== change) return;
    change.channel?.close();
    this.byKey.delete(key);
    this.#keep(key, undefined);
  }

  fail(key: string, change: Change, error: unknown): void {
    const { response } = (error ?? {}) as { response?: Response };
    change.phase = 'failed';
    change.refused = !!response && response.status !== 401 && !isTransient(error);
    if (change.refused && this.byKey.get(key) === change) this.#keep(key, undefined);
  }

  /** Drops the failed changes that have arrived after all, or that would undo a later one. Gives their keys. */
  compareWith(stored: Fields): string[] {
    const dropped: string[] = [];
    for (const [key, change] of this.byKey) {
      const mark = markOf(ownValue(stored, key));
      const isOutdated = change.overtaken || change.replaces?.includes(mark) === false;
      if (change.phase === 'failed' && (isOutdated || mark === markOf(change.value))) {
        this.remove(key, change);
        dropped.push(key);
      } else {
        change.replaces = [...new Set([...(change.replaces ?? []), mark])];
      }
    }
    return dropped;
  }

  /** Notes the changes in the browser, under their account, for its next page. */
  leaveBehind(): void {
    for (const [key, { value, replaces, overtaken, refused }] of this.byKey) {
      if (!overtaken && !refused) this.#keep(key, { value, replaces });
    }
  }

  /** Takes on what an earlier page has left behind. Only once, since later notes are those of tabs that are still open. */
  takeOver(): void {
    if (this.#takenFrom === prefixOf(this.#args)) return;
    this.#takenFrom = prefixOf(this.#args);
    for (const [key, record] of this.#left.entries()) {
      if (this.byKey.has(key) || isNewer(record)) continue;
      const replaces = isTexts(record.replaces) ? record.replaces : undefined;
      this.byKey.set(key, { value: record.value, phase: 'failed', replaces });
    }
  }

  #keep(key: string, record: Fields | undefined): void {
    try {
      this.#left.set(key, record);
    } catch {
      // Storage is full or blocked. This was only a second chance for the change.
    }
  }

  /** A closing page cannot read what is stored, and a read does not show a value that was set back to what it was. */
  #tellOtherTabs(key: string, change: Change): void {
    const { root, signal } = this.#args;
    if (signal.aborted || STORAGE.get(root.app) || typeof document === 'undefined') return;
    change.channel = new BroadcastChannel(`${prefixOf(this.#args)}${this.#owner}:${key}`);
    change.channel.onmessage = () => (change.overtaken = true);
    change.channel.postMessage('changed');
  }
}
