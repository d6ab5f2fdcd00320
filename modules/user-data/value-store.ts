import type { MaybePromise } from '../support/async.ts';
import { BrowserRecords } from './browser-records.ts';
import type { UserDataError } from './errors.ts';
import { asStored, type Fields, isNewer, isSameJson } from './format.ts';
import { asUserDataError } from './service.ts';
import { Store } from './store.ts';
import type { PageState, StoreScope } from './tenure-data.ts';
import { UnsavedChanges } from './unsaved-changes.ts';

/** Where values are kept. They are written one by one, so that writers of different keys never meet. */
export interface ValueKeeper {
  /** Whether its answers take time, which a closing page does not have. */
  readonly remote?: boolean;
  read(): MaybePromise<Fields>;
  /** `undefined` removes the key. */
  write(key: string, value: unknown): MaybePromise<unknown>;
}

export function valuesInBrowser(args: StoreScope, owner: string): ValueKeeper {
  const records = new BrowserRecords(args, `${owner}:`);
  return {
    read(): Fields {
      const readable = records.entries().filter(([, record]) => !isNewer(record));
      return Object.fromEntries(readable.map(([key, { value }]) => [key, value]));
    },
    write: (key, value) => records.set(key, value === undefined ? undefined : { value }),
  };
}

/** An app's values by key. A change shows at once. One that cannot be stored holds for the page, and is tried again. */
export class ValueStore extends Store<Readonly<Fields>> {
  readonly #findKeeper: () => MaybePromise<ValueKeeper>;
  #stored: Fields = {};
  readonly #unsaved: UnsavedChanges;
  /** Why each key's last write failed. */
  readonly #faults = new Map<string, UserDataError>();

  constructor(args: StoreScope, owner: string, findKeeper: () => MaybePromise<ValueKeeper>) {
    super(args, {});
    this.#findKeeper = findKeeper;
    this.#unsaved = new UnsavedChanges(args, owner);
    args.page.subscribe((state) => this.#secure(state, [...this.#unsaved.byKey.keys()]));
  }

  /** The present values. Unlike those in `state`, no app can have changed these in place. */
  copyValues(): Fields {
    const changed = Array.from(this.#unsaved.byKey, ([key, { value }]) => [key, value]);
    return asStored({ ...this.#stored, ...Object.fromEntries(changed) }, 'The values');
  }

  /** Resolves when the changes are stored. `undefined` removes a key. */
  async write(changes: readonly (readonly [string, unknown])[]): Promise<void> {
    const stored = this.state.value.loaded ? this.#stored : undefined;
    for (const [key, value] of changes) this.#unsaved.add(key, value, stored);
    this.#publish();
    const keys = changes.map(([key]) => key);
    this.#secure(this.args.page.value, keys);
    // An earlier turn may have tried a key's latest value already.
    await this.inTurn(() =>
      this.#save(keys.filter((key) => this.#unsaved.byKey.get(key)?.phase === 'waiting')),
    );
    const fault = keys.map((key) => this.#faults.get(key)).find(Boolean);
    if (fault) throw fault;
  }

  protected override get inUse(): boolean {
    return super.inUse || this.#unsaved.byKey.size > 0;
  }

  protected async synchronize(): Promise<void> {
    await this.#read();
    if (this.#unsaved.byKey.size > 0) await this.#save([...this.#unsaved.byKey.keys()]);
  }

  async #read(): Promise<void> {
    this.#stored = await (await this.#findKeeper()).read();
    this.#unsaved.takeOver();
    for (const key of this.#unsaved.compareWith(this.#stored)) this.#faults.delete(key);
    this.#publish(true);
  }

  /** One key at a time, since a service may rewrite all of an app's values at each request. */
  async #save(keys: string[]): Promise<void> {
    const due = new Set(keys);
    for (const key of due) {
      let change = this.#unsaved.byKey.get(key);
      if (!change) continue;
      try {
        const keeper = await this.#findKeeper();
        // To know later whether somebody else has written the key, it must be known what the key held.
        if (!this.state.value.loaded) {
          await this.#read();
          for (const found of this.#unsaved.byKey.keys()) due.add(found);
        }
        change = this.#unsaved.byKey.get(key) ?? change;
        change.phase = 'sent';
        await keeper.write(key, change.value);
        this.#stored = { ...this.#stored, [key]: change.value };
        this.#faults.delete(key);
        this.#unsaved.remove(key, change);
      } catch (cause) {
        this.#unsaved.fail(key, change, cause);
        this.#noteFault(key, asUserDataError(cause, this.args));
      }
    }
    this.#publish();
    const [fault] = this.#faults.values();
    if (fault) this.fail(fault);
  }

  /** Keeps changes from being lost with the page. It may yet come back, so they also keep their turns. */
  #secure(state: PageState, keys: string[]): void {
    if (state === 'shown' || keys.length === 0 || this.args.signal.aborted) return;
    this.#unsaved.leaveBehind();
    if (state === 'closing') this.#sendAtOnce(keys).catch(() => {});
  }

  async #sendAtOnce(keys: string[]): Promise<unknown> {
    const keeper = await this.#findKeeper();
    // The user may have made room in the browser since.
    if (!keeper.remote) return this.refresh();
    const due = [...this.#unsaved.byKey].filter(([key, { overtaken }]) => keys.includes(key) && !overtaken);
    return Promise.all(due.map(async ([key, { value }]) => keeper.write(key, value)));
  }

  #noteFault(key: string, error: UserDataError): void {
    const { root, signal } = this.args;
    const told = [...this.#faults.values()].some(({ reason }) => reason === error.reason);
    this.#faults.set(key, error);
    if (told || signal.aborted) return;
    root.app.report({ level: 'warning', phase: 'portal', error });
    void root.event.dispatchEvent('onNotification', {
      detail: {
        title: 'Your choice is not saved',
        message: `${error.message} Your choice holds while this page is open.`,
        level: 'warning',
      },
    });
  }

  #publish(read = false): void {
    const before = this.state.value;
    const loaded = before.loaded || read;
    // A value that has not changed stays the same object, so that nothing renders again for it.
    const entries = Object.entries(this.copyValues()).map(
      ([key, value]) => [key, isSameJson(value, before.data[key]) ? before.data[key] : value] as const,
    );
    const same =
      entries.length === Object.keys(before.data).length &&
      entries.every(([key, value]) => value === before.data[key]);
    const [fault] = this.#faults.values();
    const error = fault ?? (loaded ? undefined : before.error);
    const settled = this.#unsaved.byKey.size > 0 ? 'saving' : 'ready';
    this.update({
      status: error ? 'error' : loaded ? settled : 'loading',
      loaded,
      data: same ? before.data : Object.fromEntries(entries),
      error,
    });
  }
}
