import { type Entry, RouteHistory } from './history.ts';
import type { NavigationAction } from './types.ts';

/** The Navigation API names entries, which spares the page a counter of ours in its `history.state`. */
export function pageEntries(): Navigation | undefined {
  return (window as { navigation?: Navigation }).navigation;
}

function read(action: NavigationAction): Entry {
  return { url: new URL(location.href), state: history.state, action };
}

/** The page's own history. It only listens until someone navigates. */
export class BrowserHistory extends RouteHistory {
  readonly kind = 'browser';
  current = read('POP');
  /** Set during a write of its own, which tells that from another router's. */
  writing = false;
  #key = pageEntries()?.currentEntry?.key;
  #index = pageEntries()?.currentEntry?.index ?? 0;
  #traversals = 0;
  #release?: () => void;

  /** Returns a function that stops listening. */
  listen(): () => void {
    // Another router on the page may call pushState, which fires no popstate.
    const onWrite = ({ navigationType: type }: NavigationCurrentEntryChangeEvent): void => {
      if (this.writing || this.displaced) return;
      if (type === 'push' || type === 'replace') this.#accept(type === 'push' ? 'PUSH' : 'REPLACE');
    };
    addEventListener('popstate', this);
    pageEntries()?.addEventListener('currententrychange', onWrite);
    return () => {
      removeEventListener('popstate', this);
      pageEntries()?.removeEventListener('currententrychange', onWrite);
      this.#traversals++;
      this.#settle();
    };
  }

  /** Hears `popstate`. It is a method so that the portal can wrap it, and screen what hidden apps cause. */
  handleEvent(event: Event): void {
    void this.#traversed(event);
  }

  write({ url, state, action }: Entry): void {
    this.writing = true;
    try {
      history[action === 'PUSH' ? 'pushState' : 'replaceState'](state, '', url);
    } finally {
      this.writing = false;
    }
    this.#accept(action);
  }

  /** Takes word of another router's write, which only a browser with the Navigation API reports by itself. */
  notice(action: NavigationAction): void {
    if (!pageEntries()) this.#accept(action);
  }

  go(delta: number): void {
    history.go(delta);
  }

  /** The browser has moved already. Until the guards agree, the apps do not hear of it. */
  async #traversed({ isTrusted }: Event): Promise<void> {
    const traversal = ++this.#traversals;
    const key = this.#key;
    const entries = pageEntries();
    // Entries may share a URL. Where they have no keys, only an event that a script has fired is no move.
    const isSameEntry = entries ? key === entries.currentEntry?.key : !isTrusted;
    if (isSameEntry && location.href === this.current.url.href) return this.#settle();
    this.turn++;
    const permission = this.mayLeave(new URL(location.href));
    if (permission === true) return this.#accept('POP');

    this.displaced ??= new Promise((resolve) => {
      this.#release = resolve;
    });
    const allowed = await permission;
    if (traversal !== this.#traversals) return;
    if (allowed) return this.#accept('POP');
    // Where the entry cannot be returned to, a new one with its address is the next best thing.
    const recreate = (): void => {
      if (traversal === this.#traversals) this.write({ ...this.current, action: 'PUSH' });
    };
    if (key) await entries?.traverseTo(key).committed?.catch(recreate);
    else recreate();
  }

  #accept(action: NavigationAction): void {
    const { key, index = 0 } = pageEntries()?.currentEntry ?? {};
    const delta = index - this.#index;
    this.#key = key;
    this.#index = index;
    this.#settle();
    this.commit(read(action), delta);
  }

  #settle(): void {
    this.displaced = undefined;
    this.#release?.();
  }
}
