import { Observable } from 'rxjs';
import { firstOf, mapped, onSubscribe } from '../support/async.ts';
import { BaseModuleProvider } from '../core/provider.ts';
import type { ModuleHookArgs, ModulesRef } from '../core/types.ts';
import { slot } from '../support/copies.ts';
import { VERSION } from '../support/version.ts';
import type { IEventModuleProvider } from '../event/provider.ts';
import type { ContextConfig } from './configurator.ts';
import type { IContextProvider, Taken } from './contract.ts';
import { findItem } from './look-ups.ts';
import { ContextChangeError } from './errors.ts';
import { Gate } from './gate.ts';
import { Hierarchy } from './hierarchy.ts';
import { hasType, isItem } from './item.ts';
import { prepareLineSearch } from './line-search.ts';
import { lineFor } from './line.ts';
import { answerOf, lookupOf } from './answer.ts';
import { ContextNode } from './node.ts';
import { OWN_SEARCH } from './own-search.ts';
import type { Peer } from './peer.ts';
import type { Bearings } from './resolve.ts';
import { Retorts } from './retorts.ts';
import type { Source } from './source.ts';
import type {
  ContextItem,
  ContextStatus,
  Current,
  RelatedContextParameters,
  SetContextOptions,
} from './types.ts';

interface Internals {
  node: Peer;
  source: () => Source;
  hierarchy?: Hierarchy;
  onError?: ContextConfig['onError'];
  /** For a picker: this instance's search, for any types, and its filter. */
  query?(search: string, types: readonly string[]): Observable<ContextItem[]>;
  filter?: ContextConfig['filter'];
  /** Follows something of `node` that the provider does not show. */
  watch?<T>(read: (node: Peer) => T): Observable<T>;
  start(args: Pick<ModuleHookArgs, 'ref' | 'modules'>): Promise<void> | undefined;
}

/** Through it, a child joins its parent's tree, also if another copy of the package made either. */
export const INTERNALS = slot<Internals>('context', 1);

/** For a caller who need not look at the outcome. */
function ignorable<T>(outcome: Promise<T>): Promise<T> {
  outcome.catch(() => {});
  return outcome;
}

/** The outcome of work that has already begun, for those who subscribe. */
function observed<T>(outcome: Promise<T>): Observable<T> {
  void ignorable(outcome);
  return onSubscribe(() => outcome);
}

/** An instance that repeats its parent's levels shares their line. One that is cut off shares only their names. */
function hierarchyFor(
  { levels, connected }: ContextConfig,
  inherited: Hierarchy | undefined,
  source: () => Source,
): Hierarchy | undefined {
  const names = levels ?? inherited?.levels;
  const isSame = String(names).toLowerCase() === String(inherited?.levels).toLowerCase();
  return isSame && connected !== false ? inherited : names && new Hierarchy(names, source);
}

export class ContextProvider extends BaseModuleProvider<ContextConfig> implements IContextProvider {
  declare readonly contextTypes: readonly string[];
  declare readonly contextLevels: readonly string[];
  declare readonly extractContextIdFromPath: ContextConfig['extractId'];
  declare readonly generatePathFromContext: ContextConfig['generatePath'];
  readonly #config: ContextConfig;
  readonly #source: () => Source;
  readonly #node: ContextNode;

  constructor(
    config: ContextConfig,
    source: (modules?: ModulesRef) => Source,
    events?: IEventModuleProvider,
    parent?: Internals,
  ) {
    super({ version: VERSION, config });
    const { connected = true, onError = console.warn } = config;
    let modules: ModulesRef | undefined;
    const gate = new Gate(this, (item, bearings) => this.#resolve(item, bearings), events, !connected);
    this.#config = config;
    this.#source = () => source(modules);
    const hierarchy = hierarchyFor(config, parent?.hierarchy, this.#source);
    const retorts = new Retorts(() => modules, onError);
    const node = new ContextNode(gate, retorts, connected ? parent?.node : undefined, hierarchy);
    this.#node = node;
    this.contextTypes = config.types ?? [];
    this.contextLevels = hierarchy?.levels ?? [];
    this.extractContextIdFromPath = config.extractId;
    this.generatePathFromContext = config.generatePath;
    INTERNALS.set(this, {
      node,
      source: this.#source,
      hierarchy,
      onError,
      query: (search, types) => this.#query(search, types.length > 0 ? [...types] : undefined),
      filter: config.filter,
      watch: (read) => this.#watch(() => read(node)),
      start: (args) => {
        modules = args.modules;
        return node.start(this.#chooseFirst(args));
      },
    });
    const hasSource = !!(config.client ?? config.items);
    if (node.parent && (hasSource || this.#types() || config.filter || config.parameters)) {
      OWN_SEARCH.set(this, {
        query: (text, outerTypes) => this.#query(text, this.#types(hasSource ? [] : outerTypes)),
        accepts: (item) => this.validateContext(item),
      });
    }
    if (config.levels) prepareLineSearch();
    if (hierarchy && !config.resolve) this._hold(hierarchy.addNeed(this.contextTypes));
    this._hold(() => node.leave());
    this._addTeardown(() => node.dispose());
  }

  get currentContext(): Current {
    return this.#node.current;
  }

  get currentContext$(): Observable<Current> {
    return this.#watch(() => this.currentContext);
  }

  get chosenContext(): Current {
    return this.#node.chosen;
  }

  get chosenContext$(): Observable<Current> {
    return this.#watch(() => this.chosenContext);
  }

  get status(): ContextStatus {
    return this.#node.status;
  }

  get status$(): Observable<ContextStatus> {
    return this.#watch(() => this.status);
  }

  get error(): ContextChangeError | undefined {
    return this.#node.error;
  }

  get suspended(): boolean {
    return this.#node.suspended;
  }

  set suspended(suspended: boolean) {
    this.#node.suspended = suspended;
    if (suspended) this.#node.hide();
  }

  setCurrentContext<T extends ContextItem | null>(
    item: T,
    options?: SetContextOptions,
  ): Observable<Taken<T>> {
    return observed(this.setCurrentContextAsync(item, options));
  }

  setCurrentContextAsync<T extends ContextItem | null>(
    item: T,
    options?: SetContextOptions,
  ): Promise<Taken<T>> {
    if (item === null || isItem(item)) return this.#node.choose(item, options) as Promise<Taken<T>>;
    const cause = new TypeError('Pass an item with "id" and "type.id", or null to clear.');
    return Promise.reject(new ContextChangeError('invalid', item, { cause }));
  }

  setCurrentContextById(id: string, options?: SetContextOptions): Observable<ContextItem> {
    return observed(this.setCurrentContextByIdAsync(id, options));
  }

  setCurrentContextByIdAsync(id: string, options?: SetContextOptions): Promise<ContextItem> {
    return this.#node.choose(id, options, () => this.#get(id)) as Promise<ContextItem>;
  }

  clearCurrentContext(): Promise<null> {
    return ignorable(this.setCurrentContextAsync(null));
  }

  followParentAsync(options?: Pick<SetContextOptions, 'confirmed'>): Promise<Current> {
    return this.#node.rejoin(options?.confirmed);
  }

  validateContext(item: ContextItem): boolean {
    const { validate } = this.#config;
    return isItem(item) && (validate ? !!validate.call(this, item) : hasType(item, this.contextTypes));
  }

  getContextAsync(id: string): Promise<ContextItem> {
    return answerOf(this.#get(id));
  }

  queryContext(search: string): Observable<ContextItem[]> {
    return this.#query(search, this.#types());
  }

  queryContextAsync(search: string): Promise<ContextItem[]> {
    return answerOf(this.queryContext(search));
  }

  resolveContext(item: ContextItem): Observable<ContextItem> {
    const { hierarchy, line } = this.#node;
    return this.#resolve(item, { chosen: item, line: lineFor(hierarchy, item, line) });
  }

  resolveContextAsync(item: ContextItem): Promise<ContextItem> {
    return answerOf(this.resolveContext(item));
  }

  relatedContexts(args: RelatedContextParameters): Observable<ContextItem[]> {
    return this._own(onSubscribe(() => this.#source().related(args)));
  }

  relatedContextsAsync(args: RelatedContextParameters): Promise<ContextItem[]> {
    return answerOf(this.relatedContexts(args));
  }

  #chooseFirst(args: Pick<ModuleHookArgs, 'ref' | 'modules'>): Promise<unknown> | undefined {
    const { initial, onError = console.warn } = this.#config;
    if (!initial) return undefined;
    return this.#node
      .choose(undefined, { resolve: true }, () =>
        onSubscribe(async () => (await firstOf(initial(args))) as Current),
      )
      .catch((error: ContextChangeError) => error.reason === 'unresolvable' && onError(error));
  }

  #get(id: string): Observable<ContextItem> {
    return this._own(this.#source().get(id));
  }

  #query(search: string, type: string[] | undefined): Observable<ContextItem[]> {
    const { parameters, filter } = this.#config;
    const found = onSubscribe(() =>
      this.#source().query(parameters ? parameters({ search, type }) : { search, filter: { type } }),
    );
    return this._own(mapped(found, (items) => filter?.(items) ?? items));
  }

  #types(fallback: readonly string[] = []): string[] | undefined {
    const types = this.contextTypes.length > 0 ? this.contextTypes : fallback;
    return types.length > 0 ? [...types] : undefined;
  }

  #resolve(item: ContextItem, bearings: Bearings): Observable<ContextItem> {
    const { resolve } = this.#config;
    const { chosen, line, keep } = bearings;
    const find = async (signal: AbortSignal): Promise<ContextItem> => {
      const found =
        bearings.found ??
        (await (resolve
          ? firstOf(resolve.call(this, item, { chosen: chosen ?? item }), signal)
          : findItem(this, item, bearings, signal)));
      if (isItem(found)) return keep?.id === found.id ? keep : found;
      const { title, id } = line?.picked ?? item;
      const hint = line
        ? ` If one should be, check the context levels: ${line.hierarchy.levels.join(', ')}.`
        : '';
      throw new Error(
        `No ${this.#types()?.join(' or ') ?? 'valid item'} is related to "${title ?? id}".${hint}`,
      );
    };
    return this._own(lookupOf(find));
  }

  #watch<T>(read: () => T): Observable<T> {
    return this._own(
      new Observable((subscriber) => {
        let last = read();
        const { watchers } = this.#node;
        const watcher = (): void => {
          if (read() !== last) subscriber.next((last = read()));
        };
        watchers.add(watcher);
        subscriber.add(() => watchers.delete(watcher));
        subscriber.next(last);
      }),
    );
  }
}
