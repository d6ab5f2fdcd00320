import type { AppInstance } from '../../../modules/app/instances.ts';
import type { Owner, PageApps } from './page-apps.ts';
import { type Use, wrap } from '../dom/wrap.ts';
import { PATCHES } from './patches.ts';

/** The document's title: the one that the visible app has set, and otherwise the shell's. */
export class Titles {
  readonly #apps: PageApps;
  readonly #element = document.querySelector('head > title') ?? document.createElement('title');
  /** What an entry set as it was evaluated. That happens once, and so holds for each later mount. */
  readonly #ofEntries = new Map<Owner, string>();
  readonly #ofMounts = new WeakMap<AppInstance, string>();
  /** A `<title>` that an app has put before the page's, as React does. The first one counts. */
  readonly #elementsOfMounts = new WeakMap<AppInstance, Element>();
  #shown: { app: Owner; fallback?: string } = { app: null };

  constructor(apps: PageApps) {
    this.#apps = apps;
    apps.subscription.add(
      wrap(
        PATCHES.title,
        document,
        (use) => this.#assign(use),
        (args) => args.length > 0,
      ),
    );
  }

  /** `app` is the one whose content shows, and `fallback` the shell's title for the page. */
  show(app: Owner, fallback: string): void {
    const before = this.#shown;
    // A title that the page's own script has set stays until the shell has a new one.
    if (app === before.app && fallback === before.fallback) return;
    this.#shown = { app, fallback };
    if (app !== before.app || !this.#element.isConnected) this.#swapElements(before.app, app);
    this.#render();
  }

  #assign({ args, proceed }: Use): void {
    const [{ caller }, title] = [this.#apps, String(args[0])];
    if (caller === null) return void proceed();
    const mount = this.#apps.mountOf(caller);
    if (mount?.modules) this.#ofMounts.set(mount, title);
    else if (mount?.state === 'loading') this.#ofEntries.set(caller, title);
    if (caller === this.#shown.app) this.#render();
  }

  #swapElements(from: Owner, to: Owner): void {
    const [left, entered] = [this.#apps.mountOf(from), this.#apps.mountOf(to)];
    const first = document.querySelector('head > title');
    if (left && first && first !== this.#element) this.#elementsOfMounts.set(left, first);
    if (first !== this.#element) document.head.prepend(this.#element);
    const own = entered && this.#elementsOfMounts.get(entered);
    if (own?.isConnected) document.head.prepend(own);
  }

  #render(): void {
    const { app, fallback = '' } = this.#shown;
    const mount = this.#apps.mountOf(app);
    this.#element.textContent = (mount && this.#ofMounts.get(mount)) || this.#ofEntries.get(app) || fallback;
  }
}
