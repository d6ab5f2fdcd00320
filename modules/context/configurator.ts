import type { Eventual } from '../support/async.ts';
import { isTexts } from '../support/is-texts.ts';
import type { DocumentLimits } from '../documents/json-document.ts';
import type { ModuleHookArgs, ModuleInitializerArgs, RequireInstance } from '../core/types.ts';
import type { IContextProvider } from './contract.ts';
import type { ContextClient, ContextItem, QueryContextParameters, StaticContextItems } from './types.ts';

export interface ContextConfig {
  types?: readonly string[];
  levels?: readonly string[];
  client?: ContextClient<never>;
  expire?: number;
  items?: StaticContextItems;
  limits?: DocumentLimits;
  connected?: boolean;
  onError?: (error: unknown) => void;
  filter?: (items: ContextItem[]) => ContextItem[];
  parameters?: (args: { search: string; type?: string[] }) => string | QueryContextParameters | object;
  validate?: (this: IContextProvider, item: ContextItem) => unknown;
  resolve?: (
    this: IContextProvider,
    item: ContextItem,
    pick: { chosen: ContextItem },
  ) => Eventual<ContextItem | null | undefined>;
  initial?: (
    args: Pick<ModuleHookArgs, 'ref' | 'modules'>,
  ) => Eventual<ContextItem | null | undefined | void>;
  extractId?: (path: string) => string | undefined;
  generatePath?: (item: ContextItem, path: string) => string | undefined;
}

export type ContextConfigBuilderCallback = (builder: ContextConfigBuilder) => unknown;

type Option<TKey extends keyof ContextConfig> = NonNullable<ContextConfig[TKey]>;

/**
 * Says which contexts an instance takes, and where it finds them. `configureContext` and `enableContext` give
 * it.
 */
export class ContextConfigBuilder {
  readonly #config: ContextConfig = {};
  readonly #callbacks: ContextConfigBuilderCallback[] = [];
  #init?: ModuleInitializerArgs;

  /** Waits for another module of this instance. Only for callbacks given to `enableContext`. */
  readonly requireInstance = ((name: string, timeoutMs?: number) =>
    this.#init?.requireInstance(name, timeoutMs) ??
    Promise.reject(
      new Error(`"${name}" has not begun to start. Ask for it in a callback of enableContext.`),
    )) as RequireInstance;

  /** Runs `callback` when the module starts, which is when other modules can be waited for. */
  addConfigBuilder(callback: ContextConfigBuilderCallback): void {
    this.#callbacks.push(callback);
  }

  /**
   * The types that this instance accepts and searches for, in any letter case. Default: all.
   *
   * @example
   * builder.setContextType(['project', 'facility']);
   */
  setContextType(types: readonly string[]): void {
    if (!isTexts(types))
      throw new TypeError(`setContextType takes a list of type names, such as ['project'].`);
    this.#config.types = [...types];
  }

  /**
   * Declares a hierarchy of types, from the top down, for this instance and those below it. They then all take
   * their items from one line through the item that was picked.
   *
   * @example
   * builder.setContextLevels(['customer', 'site', 'asset']);
   */
  setContextLevels(levels: readonly string[]): void {
    const names = isTexts(levels) ? levels.map((level) => level.trim().toLowerCase()) : [];
    if (names.length === 0 || names.includes('')) {
      throw new TypeError(`setContextLevels takes a list of type names, such as ['customer', 'site'].`);
    }
    const repeated = names.find((name, index) => names.indexOf(name) < index);
    if (repeated) throw new TypeError(`The context levels repeat "${repeated}". Name each type once.`);
    this.#config.levels = levels.map((level) => level.trim());
  }

  /**
   * Replaces the check of types. Any truthy result accepts the item.
   *
   * @example
   * builder.setValidateContext((item) => item.type.id === 'project' && item.isActive);
   */
  setValidateContext(validate: Option<'validate'>): void {
    this.#config.validate = validate;
  }

  /**
   * Finds the item to take in place of one that fails validation. Default: a valid related one. It also gets the
   * item that was picked, as `{ chosen }`, and runs again when that changes.
   *
   * @example
   * builder.setResolveContext(function (item) {
   *   return this.getContextAsync(String(item.value.projectId));
   * });
   */
  setResolveContext(resolve: Option<'resolve'>): void {
    this.#config.resolve = resolve;
  }

  /**
   * Narrows or reorders the results of a search.
   *
   * @example
   * builder.setContextFilter((items) => items.filter((item) => item.isActive));
   */
  setContextFilter(filter: Option<'filter'>): void {
    this.#config.filter = filter;
  }

  /**
   * Makes the argument of the client's `query`. The REST client takes a string as its query string.
   *
   * @example
   * builder.setContextParameterFn(({ search, type }) => ({ search: search.trim(), filter: { type } }));
   */
  setContextParameterFn(parameters: Option<'parameters'>): void {
    this.#config.parameters = parameters;
  }

  /**
   * Gives this instance its own source of items. Answers are cached for `expire` milliseconds.
   *
   * @example
   * builder.setContextClient({
   *   get: ({ id }, signal) => fetchProject(id, signal),
   *   query: ({ search = '' }, signal) => searchProjects(search, signal),
   * });
   */
  setContextClient<TParameters = QueryContextParameters>(
    client: ContextClient<TParameters>,
    expire?: number,
  ): void {
    if (!client?.get || !client.query) throw new TypeError('setContextClient needs both "get" and "query".');
    Object.assign(this.#config, { client, expire });
  }

  /**
   * A list, or its address, to use where there is no `context` client or service.
   *
   * @example
   * builder.setContextItems([{ id: 'p1', type: 'project', title: 'North quay' }]);
   */
  setContextItems(items: StaticContextItems, { limits }: { limits?: DocumentLimits } = {}): void {
    if (!items || typeof items !== 'object') throw new TypeError('setContextItems takes a list or { url }.');
    Object.assign(this.#config, { items }, limits && { limits });
  }

  /** Bounds on each list of the built-in clients, all its pages together. */
  setLimits(limits: DocumentLimits): void {
    this.#config.limits = limits;
  }

  /** Hears of a bad entry in a list, a failed first choice, and an outage of the source. Default: the console. */
  setOnError(onError: Option<'onError'>): void {
    this.#config.onError = onError;
  }

  /**
   * With `false`, this instance neither follows its parent nor shares its choices.
   *
   * @example
   * builder.connectParentContext(false);
   */
  connectParentContext(connected: boolean): void {
    this.#config.connected = connected;
  }

  /**
   * Makes this instance's first choice. If it gives nothing, the instance starts on its parent's context.
   *
   * @example
   * builder.setResolveInitialContext(({ modules }) => modules.context.getContextAsync('p1'));
   */
  setResolveInitialContext(initial: Option<'initial'>): void {
    this.#config.initial = initial;
  }

  /**
   * Reads the id of the context from a path, for an app that keeps it there.
   *
   * @example
   * builder.setContextPathExtractor((path) => decodeURIComponent(path.split('/')[1] ?? ''));
   */
  setContextPathExtractor(extractId: Option<'extractId'>): void {
    this.#config.extractId = extractId;
  }

  /**
   * Writes the id of the context into a path, for an app that keeps it there.
   *
   * @example
   * builder.setContextPathGenerator(({ id }, path) => {
   *   const rest = path.split('/').slice(2);
   *   return ['', encodeURIComponent(id), ...rest].join('/');
   * });
   */
  setContextPathGenerator(generatePath: Option<'generatePath'>): void {
    this.#config.generatePath = generatePath;
  }

  async createConfigAsync(init: ModuleInitializerArgs): Promise<ContextConfig> {
    this.#init = init;
    for (const callback of this.#callbacks) await callback(this);
    return this.#config;
  }
}
