import { Subject } from 'rxjs';
import type { NavigationAction } from './types.ts';

export interface Entry {
  readonly url: URL;
  readonly state: unknown;
  readonly action: NavigationAction;
}

/** `true` at once where there is nobody to ask, so that an unguarded navigation stays synchronous. */
export type Permission = true | Promise<boolean>;

/** A list of entries that the providers of one or more instances share. */
export abstract class RouteHistory {
  readonly changes = new Subject<void>();
  /** Query parameters that every destination gets. */
  carried: Record<string, string | null> = {};
  /** Counts requests to move, so that one which had to wait can tell that it was overtaken. */
  turn = 0;
  /** Set while the browser stands on an entry that the guards have not accepted. */
  displaced?: Promise<void>;
  abstract current: Entry;
  readonly mayLeave: (to: URL) => Permission;

  constructor(mayLeave: (to: URL) => Permission) {
    this.mayLeave = mayLeave;
  }

  abstract write(entry: Entry): void;
  abstract go(delta: number): void;

  protected commit(entry: Entry): void {
    this.current = entry;
    this.changes.next();
  }
}

export class MemoryHistory extends RouteHistory {
  current: Entry;
  readonly #entries: Entry[];
  #index = 0;

  constructor(mayLeave: (to: URL) => Permission, url: URL) {
    super(mayLeave);
    this.current = { url, state: null, action: 'POP' };
    this.#entries = [this.current];
  }

  write(entry: Entry): void {
    if (entry.action === 'PUSH') this.#entries.length = ++this.#index;
    this.#entries[this.#index] = entry;
    this.commit(entry);
  }

  go(delta: number): void {
    void this.#visit(this.#index + delta);
  }

  async #visit(index: number): Promise<void> {
    const entry = this.#entries[index];
    if (!entry) return;
    const turn = ++this.turn;
    const permission = this.mayLeave(entry.url);
    if (permission !== true && !((await permission) && turn === this.turn)) return;
    this.#index = index;
    this.commit({ ...entry, action: 'POP' });
  }
}
