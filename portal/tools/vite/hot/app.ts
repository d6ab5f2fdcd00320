import type { EntryModule } from '../../../runtime/load/loader.ts';
import { HotElements } from './elements.ts';
import { remount } from './remount.ts';

interface HotEvents {
  on(event: 'vite:beforeUpdate' | 'vite:afterUpdate' | 'portico:saved', listener: () => void): void;
}

interface Exports {
  main: unknown;
  configure: unknown;
}

/**
 * Turns any kind of entry into one default export. `mount` and `unmount` then stay together, so that an instance
 * is unmounted by the version of the code that mounted it.
 */
function mainOf(entry: EntryModule): unknown {
  if (Object(entry.default).prototype instanceof HTMLElement) return entry.default;
  return entry.mount ? entry : (entry.renderApp ?? entry.default);
}

/** The browser's side of `portico dev`: gives the runtime each new version of the app's entry. */
export class HotApp {
  readonly #appKey: string;
  readonly #setExports: (exports: Exports) => void;
  readonly #elements = new HotElements();
  readonly #hot: HotEvents;

  constructor(appKey: string, hot: HotEvents, setExports: (exports: Exports) => void) {
    this.#appKey = appKey;
    this.#hot = hot;
    this.#setExports = setExports;
    // The app has a Lit of its own here, though once it is built it shares the portal's.
    const page = globalThis as { litIssuedWarnings?: Set<string> };
    (page.litIssuedWarnings ??= new Set()).add('multiple-versions');

    hot.on('vite:beforeUpdate', () => (this.#elements.updating = true));
    hot.on('vite:afterUpdate', () => (this.#elements.updating = false));
  }

  async start(loading: Promise<EntryModule>): Promise<void> {
    // The save that mends a mistake may come before the failure does.
    const saved = new Promise<void>((resolve) => this.#hot.on('portico:saved', resolve));
    try {
      this.#publish(await loading);
    } catch (error) {
      // Vite sends no update for a module that never compiled, and a browser never runs a failed one again.
      void saved.then(() => location.reload());
      throw error;
    }
  }

  /** There is no entry if the edit has a mistake. Vite shows that, and the app runs on as it was. */
  update(entry?: EntryModule): void {
    if (!entry) return;
    this.#publish(entry);
    remount(this.#appKey);
  }

  #publish(entry: EntryModule): void {
    this.#elements.defineListedBy(entry.default);
    this.#setExports({ main: mainOf(entry), configure: entry.configure });
  }
}
