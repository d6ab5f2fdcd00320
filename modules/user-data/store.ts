import { BehaviorSubject } from 'rxjs';
import { isTransient, waitToRetry } from '../support/retry.ts';
import type { UserDataError } from './errors.ts';
import { asUserDataError } from './service.ts';
import { isNameless, prefixOf, type StoreScope } from './tenure-data.ts';

/** `loading` lasts until the first answer. After `error`, the next success leads back to `ready`. */
export type UserDataStatus = 'loading' | 'ready' | 'saving' | 'error';

export interface StoreState<T> {
  status: UserDataStatus;
  /** Whether the data has ever been read. */
  loaded: boolean;
  data: T;
  error?: UserDataError;
}

/** One account's data of one kind. Reads and writes take turns, so an old answer never replaces a newer write. */
export abstract class Store<T> {
  readonly state: BehaviorSubject<StoreState<T>>;
  protected readonly args: StoreScope;
  #lastTurn: Promise<unknown> = Promise.resolve();
  /** The read that is waiting for its turn. */
  #nextRead?: Promise<void>;
  /** The latest read, until it ends. */
  #reading?: Promise<void>;
  /** Whose records the latest read was of. Unset once they may have changed. */
  #readAs?: string;
  #retryDue = false;
  #failures = 0;

  constructor(args: StoreScope, data: T) {
    const { signal } = args;
    this.args = args;
    this.state = new BehaviorSubject<StoreState<T>>({ status: 'loading', loaded: false, data });
    const onStorage = ({ key }: StorageEvent): void => {
      if (key === null || key.startsWith(prefixOf(args))) this.#catchUp();
    };
    globalThis.addEventListener?.('storage', onStorage, { signal });
    // A service tells nobody of what another tab or machine wrote, so it is asked when the user comes back.
    globalThis.addEventListener?.('focus', () => this.#catchUp(), { signal });
  }

  /** Whether the data has been read, and nothing suggests that it has changed since. */
  get upToDate(): boolean {
    return this.state.value.loaded && !this.#stale;
  }

  /** Begins to read, if the data has never been asked for or may have changed. A failure shows in `state`. */
  wake(): void {
    if (this.#stale) this.refresh().catch(() => {});
  }

  /** Waits until the data is up to date. */
  async load(): Promise<void> {
    if (this.#reading && !this.#stale) await this.#reading;
    else if (!this.upToDate) await this.refresh();
  }

  /** Reads the data again. Callers share a read that has not yet begun. */
  refresh(): Promise<void> {
    this.#readAs = this.#reader;
    if (this.#nextRead) return this.#nextRead;
    const read = this.inTurn(() => {
      this.#nextRead = undefined;
      return this.synchronize();
    })
      .catch((error: UserDataError) => {
        this.fail(error);
        throw error;
      })
      .finally(() => {
        if (this.#reading === read) this.#reading = undefined;
      });
    this.#nextRead = read;
    this.#reading = read;
    return read;
  }

  /** Brings `state` up to date with what is stored. */
  protected abstract synchronize(): Promise<void>;

  /** If not, the data is read again only when it is next looked at. */
  protected get inUse(): boolean {
    return this.state.observed;
  }

  protected update(changes: Partial<StoreState<T>>): void {
    if (changes.status === 'ready') this.#failures = 0;
    this.state.next({ ...this.state.value, ...changes });
  }

  /** Shows a failure, and tries again later if it may pass. */
  protected fail(error: UserDataError): void {
    this.update({ status: 'error', error });
    if (this.#retryDue || !isTransient(error)) return;
    this.#retryDue = true;
    void waitToRetry(error, this.#failures++, this.args.signal).then(() => {
      this.#retryDue = false;
      this.#catchUp();
    });
  }

  /** Runs `work` after all earlier work. It rejects only with a `UserDataError`. */
  protected inTurn<TResult>(work: () => Promise<TResult>): Promise<TResult> {
    const turn = this.#lastTurn.then(work).catch((error: unknown) => {
      throw asUserDataError(error, this.args);
    });
    this.#lastTurn = turn.catch(() => {});
    return turn;
  }

  /** A first sign-in, or a first token function, leads to other records within the same tenure. */
  get #reader(): string {
    return isNameless(this.args) ? 'nameless' : prefixOf(this.args);
  }

  get #stale(): boolean {
    return this.#readAs !== this.#reader;
  }

  #catchUp(): void {
    this.#readAs = undefined;
    if (this.inUse && !this.args.signal.aborted) this.wake();
  }
}
