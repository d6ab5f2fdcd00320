import type { Subscription } from 'rxjs';
import type { AppModules } from '../../modules/app/contract.ts';
import type { AppManifest } from '../../modules/app/manifest.ts';
import { messageOf } from '../../modules/core/errors.ts';
import { AppIndex } from './search/app-index.ts';

/** The feed as one account sees it. */
export class AppList {
  state: 'loading' | 'ready' | 'error' = 'loading';
  error?: unknown;
  /** Why entries were left out of the feed as last loaded. */
  faults: string[] = [];
  readonly subscription: Subscription;
  readonly #app: AppModules['app'];
  readonly #onChange: () => void;
  /** Apps that are overridden in this tab, and that the feed does not have. */
  #unlisted: AppManifest[] = [];
  #byKey?: Map<string, AppManifest>;
  #index?: AppIndex;

  constructor({ app, auth }: Pick<AppModules, 'app' | 'auth'>, onChange: () => void) {
    this.#app = app;
    this.#onChange = onChange;

    // A feed's faulty entries are reported in the same turn as its manifests. A failed download comes alone.
    let reported: string[] = [];
    this.subscription = app.error$.subscribe(({ phase, level, error }) => {
      if (phase !== 'feed' || level !== 'error') return;
      if (reported.push(messageOf(error)) === 1) queueMicrotask(() => (reported = []));
    });
    this.subscription.add(
      app.manifests$.subscribe(() => {
        this.faults = reported;
        if (this.state === 'error') this.state = 'ready';
        this.#invalidate();
        if (app.overrides.size > 0 || this.#unlisted.length > 0) void this.#findUnlisted();
      }),
    );
    this.subscription.add(auth.account$.subscribe(() => this.#invalidate()));
    void this.#await(app.getManifests());
  }

  /** Built at first need, which a deep link does not have. */
  get index(): AppIndex {
    return (this.#index ??= new AppIndex([...this.#permitted.values()]));
  }

  /** Nothing for an app that has left the feed, or that this account may not open. */
  get(appKey: string): AppManifest | undefined {
    return this.#permitted.get(appKey);
  }

  pick(appKeys: readonly string[]): AppManifest[] {
    return appKeys.flatMap((appKey) => this.get(appKey) ?? []);
  }

  retry(): void {
    this.state = 'loading';
    this.#onChange();
    void this.#await(this.#app.refresh());
  }

  get #permitted(): Map<string, AppManifest> {
    const app = this.#app;
    return (this.#byKey ??= new Map(
      [...this.#unlisted, ...app.manifests]
        .filter((manifest) => app.isPermitted(manifest))
        .map((manifest) => [manifest.appKey, manifest]),
    ));
  }

  #invalidate(): void {
    this.#byKey = this.#index = undefined;
    this.#onChange();
  }

  /** One whose server is down is left out. The badge still names it. */
  async #findUnlisted(): Promise<void> {
    const app = this.#app;
    const listed = new Set(app.manifests.map(({ appKey }) => appKey));
    const keys = [...app.overrides.keys()].filter((appKey) => !listed.has(appKey));
    const found = await Promise.all(keys.map((appKey) => app.getManifest(appKey).catch(() => [])));
    this.#unlisted = found.flat().filter(({ appKey }) => app.overrides.has(appKey));
    this.#invalidate();
  }

  async #await(feed: Promise<unknown>): Promise<void> {
    try {
      await feed;
      this.state = 'ready';
    } catch (error) {
      this.state = 'error';
      this.error = error;
    }
    this.#onChange();
  }
}
