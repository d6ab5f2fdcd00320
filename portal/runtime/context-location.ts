import { Subscription } from 'rxjs';
import type { AppModules } from '../../modules/app/contract.ts';

const PARAMETER = 'context';

export interface ContextLocationOptions {
  /** The id of the context to start on if the URL names none. */
  remembered?: string | null;
  /** Hears of an id that could not be loaded. A veto or a later choice is no error. */
  onError?(error: unknown, id: string, from: 'link' | 'remembered'): void;
}

type Modules = Pick<AppModules, 'context' | 'event' | 'navigation'>;

/** Edits the query as text, so that the other parameters keep their place and their spelling. */
function withParameter(search: string, id: string | null): string {
  const pairs = search ? search.slice(1).split('&') : [];
  const own = id === null ? [] : [new URLSearchParams({ [PARAMETER]: id }).toString()];
  const kept = pairs.flatMap((pair) => (new URLSearchParams(pair).has(PARAMETER) ? own.splice(0) : pair));
  return [...kept, ...own].join('&');
}

class ContextLocation {
  readonly subscription = new Subscription();
  readonly #root: Modules;
  readonly #options: ContextLocationOptions;
  /** The apps that put the context in their path. */
  readonly #pathApps = new Set<Modules>();
  /** What the URL said when it was last read or written. Only a change of that is a request. */
  #seen: { id: string | null; pathId?: string; app?: Modules } = { id: null };
  #entry?: { action: string; location: { state: unknown } };
  /** The request that the URL made. While it runs, the URL is ahead of the context and is left alone. */
  #loading?: object;
  /** Set from a choice until the history has an entry for it. */
  #entryDue = false;

  constructor(root: Modules, options: ContextLocationOptions) {
    this.#root = root;
    this.#options = options;
    const { context, event, navigation } = root;
    const { remembered } = options;
    if (remembered && !this.#parameter && context.currentContext === undefined) {
      void this.#load(root, remembered, 'remembered');
    }
    const onChoice = event.event$.subscribe(({ type, canceled }) => {
      if (type === 'onCurrentContextChange' && !canceled) this.#entryDue = true;
    });
    const onNavigation = navigation.state$.subscribe((entry) => {
      this.#entry = entry;
      this.#entryDue = false;
      this.#read();
    });
    this.subscription.add(onChoice);
    this.subscription.add(onNavigation);
    this.subscription.add(context.chosenContext$.subscribe(() => this.#write()));
    // This comes before the app's element exists, so its first render is not for another context.
    this.subscription.add(event.addEventListener('onModulesLoaded', ({ detail }) => this.#watch(detail)));
    this.subscription.add(() => navigation.carrySearchParam(PARAMETER, null));
  }

  get #parameter(): string | null {
    return new URLSearchParams(this.#root.navigation.path.search).get(PARAMETER) || null;
  }

  /** The app with a context path that the URL is showing. One that routes in memory has the basename `/`. */
  get #app(): Modules | undefined {
    const path = `${this.#root.navigation.createURL().pathname}/`;
    return [...this.#pathApps].find(
      ({ navigation }) => !navigation.suspended && path.startsWith(`${navigation.basename}/`),
    );
  }

  #watch(app: Modules): void {
    if (!app.navigation || !(app.context?.extractContextIdFromPath || app.context?.generatePathFromContext))
      return;
    this.#pathApps.add(app);
    const watching = app.navigation.state$.subscribe(() => this.#read());
    watching.add(app.context.currentContext$.subscribe(() => this.#write()));
    watching.add(app.context.status$.subscribe(() => this.#write()));
    watching.add(() => this.#pathApps.delete(app));
    this.subscription.add(watching);
  }

  /** From the URL to the context. */
  #read(): void {
    const before = this.#seen;
    const app = this.#app;
    const id = this.#parameter;
    const pathId = app?.context.extractContextIdFromPath?.(app.navigation.path.pathname) || undefined;
    this.#seen = { id, pathId, app };
    const traversed = this.#entry?.action === 'POP';

    if (app && pathId && (pathId !== before.pathId || app !== before.app)) {
      const showing = app.context.status !== 'resolving' && !this.#loading && app.context.currentContext?.id;
      if (pathId !== showing) return void this.#load(app, pathId, 'link');
    }
    // An entry from before the first choice has no parameter. A new one without it has merely lost it.
    if (id !== before.id && (id || traversed)) {
      this.#root.navigation.carrySearchParam(PARAMETER, id);
      return void this.#load(this.#root, id, 'link');
    }
    this.#write();
  }

  async #load({ context }: Modules, id: string | null, from: 'link' | 'remembered'): Promise<void> {
    const request = {};
    this.#loading = request;
    let reason: unknown;
    try {
      // The guards had their say when the URL changed.
      await this.#root.navigation.withoutContextGuards(() =>
        id === null
          ? context.setCurrentContextAsync(null)
          : context.setCurrentContextByIdAsync(id, { validate: true, resolve: true }),
      );
    } catch (error) {
      reason = (error as { reason?: unknown } | undefined)?.reason;
      const failed = reason !== 'vetoed' && reason !== 'superseded' && !this.subscription.closed;
      if (failed && id) this.#options.onError?.(error, id, from);
    }
    if (this.#loading !== request) return;
    this.#loading = undefined;
    if (reason !== 'superseded') this.#entryDue = false;
    this.#write();
  }

  /** From the context to the URL. */
  #write(): void {
    const { context, navigation } = this.#root;
    // Until there is a context, an id that failed to load stays in the URL, for a reload to try again.
    if (this.#loading || this.subscription.closed || context.chosenContext === undefined) return;
    const id = context.chosenContext?.id ?? null;
    navigation.carrySearchParam(PARAMETER, id);

    const app = this.#app;
    const current = navigation.createURL();
    const path = app && this.#pathFor(app);
    const url = new URL(current);
    if (app && path) url.pathname = app.navigation.createURL(path).pathname;
    if (url.pathname === current.pathname && id === this.#parameter) return;
    url.search = withParameter(navigation.path.search, id);

    const pathId = app?.context.extractContextIdFromPath?.(path ?? app.navigation.path.pathname) || undefined;
    this.#seen = { id, pathId, app };
    void navigation.navigate(url, {
      replace: !this.#entryDue,
      state: this.#entry?.location.state,
      force: true,
    });
  }

  #pathFor({ context, navigation }: Modules): string | undefined {
    const { currentContext: item, status } = context;
    const { pathname } = navigation.path;
    if (status === 'resolving' || status === 'incompatible') return undefined;
    const pathId = context.extractContextIdFromPath?.(pathname);
    if (item) return pathId === item.id ? undefined : context.generatePathFromContext?.(item, pathname);
    return item === null && pathId ? '/' : undefined;
  }
}

/**
 * Keeps the URL's `?context=` and the root's context in step, and the path of an app that has a context
 * path extractor or generator. Call it before any app mounts. Returns a function that ends it.
 */
export function bindContextToLocation(modules: Modules, options: ContextLocationOptions = {}): () => void {
  const { subscription } = new ContextLocation(modules, options);
  return () => subscription.unsubscribe();
}
