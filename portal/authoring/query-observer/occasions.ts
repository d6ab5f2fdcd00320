import type { RefetchOptions } from './types.ts';

/** Observers share the page's listeners, since the browser looks through all of those each time that one is added. */
class Occasion {
  readonly #callbacks = new Set<() => void>();
  readonly #listen: (happen: () => void, signal: AbortSignal) => void;
  #listening?: AbortController;

  constructor(listen: (happen: () => void, signal: AbortSignal) => void) {
    this.#listen = listen;
  }

  /** Adds or removes a callback. */
  toggle(callback: () => void, isWanted = false): void {
    if (isWanted) this.#callbacks.add(callback);
    else this.#callbacks.delete(callback);
    if (!this.#callbacks.size) {
      this.#listening?.abort();
      this.#listening = undefined;
    } else if (!this.#listening) {
      this.#listening = new AbortController();
      this.#listen(() => this.#callbacks.forEach((each) => each()), this.#listening.signal);
    }
  }
}

const focus = /* @__PURE__ */ new Occasion((happen, signal) => {
  // A window can get the focus without ever having been hidden, and a tab can show without getting it.
  window.addEventListener('focus', happen, { signal });
  const onVisibilityChange = (): void => {
    if (!document.hidden) happen();
  };
  document.addEventListener('visibilitychange', onVisibilityChange, { signal });
});

const reconnect = /* @__PURE__ */ new Occasion((happen, signal) =>
  window.addEventListener('online', happen, { signal }),
);

/** Has `callback` run on the occasions that the options name, and on no others. */
export function setOccasions(callback: () => void, options: RefetchOptions = {}): void {
  focus.toggle(callback, options.refetchOnFocus);
  reconnect.toggle(callback, options.refetchOnReconnect);
}
