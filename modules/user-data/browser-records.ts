import { slot } from '../support/copies.ts';
import { isRecord } from '../support/is-record.ts';
import { UserDataError } from './errors.ts';
import { type Fields, FORMAT_VERSION, refuseNewer } from './format.ts';
import type { RecordStorage } from './memory-storage.ts';
import { isNameless, prefixOf, type StoreScope } from './tenure-data.ts';

/** On the root's `app` provider, in place of `localStorage`. */
export const STORAGE = /* @__PURE__ */ slot<RecordStorage | undefined>('user-data.storage', 1);

function explain(cause: unknown): UserDataError {
  if ((cause as Error).name === 'QuotaExceededError') {
    const message = "This browser's storage for the site is full. Delete a saved view that you do not need.";
    return new UserDataError('full', message, { cause });
  }
  const message = "This browser does not let the site store data. Allow that in the browser's settings.";
  return new UserDataError('blocked', message, { cause });
}

/**
 * Named records in `localStorage`, each under a key of its own. Tabs see each other's writes only after a
 * moment, and no lock changes that. So if records shared a key, one tab would write over what another had added.
 */
export class BrowserRecords {
  readonly #args: StoreScope;
  readonly #group: string;

  /** `group` comes between the account's prefix and a record's name. */
  constructor(args: StoreScope, group = '') {
    this.#args = args;
    this.#group = group;
  }

  /** A damaged record is none, and blocked storage has none. */
  get(name: string): Fields | undefined {
    try {
      const record: unknown = JSON.parse(this.#storage.getItem(this.#prefix + name) ?? 'null');
      return isRecord(record) ? record : undefined;
    } catch {
      return undefined;
    }
  }

  entries(): [string, Fields][] {
    return this.#names().flatMap((name) => {
      const record = this.get(name);
      return record ? [[name, record]] : [];
    });
  }

  /** Stores a record, or with none removes it. If that fails, what was there stays. */
  set(name: string, record?: Fields): void {
    refuseNewer(this.get(name));
    const key = this.#prefix + name;
    try {
      if (record) this.#storage.setItem(key, JSON.stringify({ ...record, version: FORMAT_VERSION }));
      else this.#storage.removeItem(key);
    } catch (cause) {
      throw explain(cause);
    }
  }

  get #prefix(): string {
    return prefixOf(this.#args) + this.#group;
  }

  /** Where storage is blocked, the mere mention of it throws. */
  get #storage(): RecordStorage {
    if (isNameless(this.#args)) return this.#args.pageStorage;
    return STORAGE.get(this.#args.root.app) ?? localStorage;
  }

  #names(): string[] {
    try {
      const [storage, prefix] = [this.#storage, this.#prefix];
      return Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? '')
        .filter((key) => key.startsWith(prefix))
        .map((key) => key.slice(prefix.length));
    } catch {
      return [];
    }
  }
}
