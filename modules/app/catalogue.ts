import { BehaviorSubject } from 'rxjs';
import { messageOf } from '../core/errors.ts';
import type { AppCatalogueConfigurator } from './configurator.ts';
import { AppError, type ErrorReport } from './errors.ts';
import { fetchDocument } from './fetch-document.ts';
import { type AppManifest, type Endpoint, type Feed, parseFeed, parseManifest } from './manifest.ts';
import { readAppOverrides } from './overrides.ts';
import { likelyMeant, type Origin } from './validate.ts';

/** The tree's one copy of the feed. A failed refresh leaves the last good one in place. */
export class Catalogue {
  readonly manifests = new BehaviorSubject<readonly AppManifest[]>([]);
  readonly #config: AppCatalogueConfigurator;
  readonly #request: (endpoint: Endpoint) => Promise<Response>;
  readonly #report: (report: ErrorReport) => void;
  #feed?: Feed;
  #loading?: Promise<Feed>;

  constructor(
    config: AppCatalogueConfigurator,
    request: (endpoint: Endpoint) => Promise<Response>,
    report: (report: ErrorReport) => void,
  ) {
    this.#config = config;
    this.#request = request;
    this.#report = report;
  }

  get overrides(): Map<string, string> {
    return this.#config.allowOverrides ? readAppOverrides() : new Map();
  }

  load(): Feed | Promise<Feed> {
    return this.#feed ?? this.refresh();
  }

  refresh(): Promise<Feed> {
    this.#loading ??= this.#read().finally(() => {
      this.#loading = undefined;
    });
    return this.#loading;
  }

  /** Drops what was fetched for an account that has left. */
  forget(): void {
    this.#feed = undefined;
    this.manifests.next([]);
  }

  async find(appKey: string): Promise<AppManifest> {
    const override = this.overrides.get(appKey);
    if (override) return this.#findOverride(appKey, override);
    const { manifests, faults } = await this.load();
    const manifest = manifests.get(appKey);
    if (manifest) return manifest;

    const cause = faults.find((fault) => fault.appKey === appKey)?.error;
    if (cause) throw new AppError(appKey, 'resolve', cause.message, { cause });
    const { feed, origin } = this.#config;
    const meant = likelyMeant(appKey, manifests.keys());
    const remedy = meant ? `Did you mean "${meant}"?` : 'Check the key, or add its manifest there.';
    const source = 'url' in feed ? feed.url : origin.source;
    throw new AppError(appKey, 'resolve', `${source} has no app with that key. ${remedy}`, {
      reason: 'not-found',
    });
  }

  /** The override's build, with the portal's own settings for the app where it lists one. */
  async #findOverride(appKey: string, url: string): Promise<AppManifest> {
    try {
      const { content, baseUrl } = await fetchDocument(
        url,
        () => fetch(url, { cache: 'no-cache' }),
        this.#config.limits,
      );
      const local = parseManifest(content, { source: url, baseUrl });
      const listed = (await this.load()).manifests.get(appKey);
      return {
        ...local,
        appKey,
        config: listed?.config ?? local.config,
        roles: listed?.roles ?? local.roles,
      };
    } catch (cause) {
      const problem = `it is overridden in this tab. Start that server, or reset the override. ${messageOf(cause)}`;
      throw new AppError(appKey, 'resolve', problem, { cause });
    }
  }

  async #read(): Promise<Feed> {
    const { feed: given, limits } = this.#config;
    let origin: Origin = this.#config.origin;
    let content: unknown = given;
    try {
      if ('url' in given) {
        const fetched = await fetchDocument(given.url, () => this.#request(given), limits);
        origin = { source: given.url, baseUrl: fetched.baseUrl };
        content = fetched.content;
      }
      const onWarning = (error: unknown): void => this.#report({ level: 'warning', phase: 'feed', error });
      const feed = parseFeed(content, { ...origin, onWarning }, limits);
      for (const fault of feed.faults) this.#report({ level: 'error', phase: 'feed', ...fault });
      this.#feed = feed;
      this.manifests.next([...feed.manifests.values()]);
      return feed;
    } catch (error) {
      this.#report({ level: 'error', phase: 'feed', error });
      throw error;
    }
  }
}
