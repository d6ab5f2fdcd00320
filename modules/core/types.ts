import type { MaybePromise } from '../support/async.ts';
import type { SemanticVersion } from '../support/semantic-version.ts';

export type { MaybePromise };

/** Modules known by name. Merge yours in, and `requireInstance`, `ref` and `modules` know its type. */
export interface Modules {}

/** What every `Module` is assignable to. */
export interface AnyModule {
  name: string;
  version?: string | SemanticVersion;
  configure?(ref?: never): unknown;
  postConfigure?(configs: never): unknown;
  initialize(args: never): unknown;
  postInitialize?(args: never): unknown;
  onAccountChange?(args: never): unknown;
  dispose?(args: never): unknown;
}

/** The provider that a module's `initialize` makes. */
export type ModuleType<TModule> = TModule extends { initialize(args: never): infer T } ? Awaited<T> : never;

/** The builder that a module's `configure` makes. */
export type ModuleConfigType<TModule> = TModule extends { configure?(ref?: never): infer T }
  ? Awaited<T>
  : never;

type KnownProviders = { [K in keyof Modules]: ModuleType<Modules[K]> };
type KnownConfigs = { [K in keyof Modules]: ModuleConfigType<Modules[K]> };

// A list whose members are not spelled out stands for the modules known by name.
type Providers<TModules extends readonly AnyModule[]> = string extends TModules[number]['name']
  ? KnownProviders
  : { [M in TModules[number] as M['name']]: ModuleType<M> };

// A caller's `any` stays `any`, so that `IModulesConfigurator<any, any>` takes every configurator.
type UnlessAny<TModules, T> = unknown extends TModules ? TModules : T;

/** The config builders of a set of modules, by name. */
export type ModulesConfig<TModules extends readonly AnyModule[] = AnyModule[]> =
  string extends TModules[number]['name']
    ? UnlessAny<TModules, KnownConfigs>
    : { [M in TModules[number] as M['name']]: ModuleConfigType<M> };

/** A started set of modules: each provider under its module's name. */
export type ModulesInstance<TModules extends readonly AnyModule[] = AnyModule[]> = UnlessAny<
  TModules,
  Readonly<Providers<TModules>> & { dispose(): Promise<void> }
>;

/** A parent's modules, of which any may be missing. */
export type ModulesRef<TDeps extends readonly AnyModule[] = []> = Partial<KnownProviders & Providers<TDeps>> &
  // Without this, a parent that has none of the known modules would be refused.
  object;

export interface RequireInstance<TDeps extends readonly AnyModule[] = []> {
  <K extends keyof (KnownProviders & Providers<TDeps>)>(
    name: K,
    timeoutMs?: number,
  ): Promise<(KnownProviders & Providers<TDeps>)[K]>;
  <T = unknown>(name: string, timeoutMs?: number): Promise<T>;
}

export interface ModuleInitializerArgs<TConfig = unknown, TDeps extends readonly AnyModule[] = []> {
  config: TConfig;
  ref?: ModulesRef<TDeps>;
  /** Waits for another module of this instance to start. In an app, that may be one which it inherits. */
  requireInstance: RequireInstance<TDeps>;
  hasModule: (name: string) => boolean;
}

export interface ModuleHookArgs<TType = unknown, TDeps extends readonly AnyModule[] = []> {
  instance: TType;
  modules: ModulesInstance & ModulesInstance<TDeps>;
  ref?: ModulesRef<TDeps>;
}

/** The auth module's account. It goes by name, since that module is built on these types. */
type KnownAccount = KnownProviders extends { auth: { account: infer T } } ? T : { id: string } | null;

export interface AccountChangeArgs<TType = unknown> {
  instance: TType;
  /** Who is signed in now. `null` after a sign-out. */
  account: KnownAccount;
}

/** A module is a stateless recipe: every instance started from it gets its own config and provider. */
export interface Module<
  TKey extends string,
  TType,
  TConfig = undefined,
  TDeps extends readonly AnyModule[] = [],
> {
  name: TKey;
  version?: string | SemanticVersion;
  configure?(ref?: ModulesRef<TDeps>): MaybePromise<TConfig>;
  postConfigure?(configs: Record<TKey, TConfig> & ModulesConfig<TDeps>): MaybePromise<void>;
  initialize(args: ModuleInitializerArgs<TConfig, TDeps>): MaybePromise<TType>;
  postInitialize?(args: ModuleHookArgs<TType, TDeps>): MaybePromise<void>;
  /**
   * In a portal or an app, runs when somebody signs in, signs out or gives way to another. No app mounts until
   * it has finished. The account that was there at the start is `initialize`'s to deal with.
   *
   * @example
   * onAccountChange: ({ instance, account }) => (account ? instance.load() : instance.clear()),
   */
  onAccountChange?(args: AccountChangeArgs<TType>): unknown;
  /** Without this hook, the provider's own `dispose` is called. */
  dispose?(args: ModuleHookArgs<TType, TDeps>): MaybePromise<void>;
}

/** Registers a module, with callbacks for its phases. */
export interface IModuleConfigurator<TModule extends AnyModule = AnyModule, TRef = ModulesRef> {
  module: TModule;
  /**
   * If the module fails to configure or initialize, that is reported and the instance starts without it.
   *
   * @example
   * configurator.addConfig({ module: peopleModule, optional: true });
   */
  optional?: boolean;
  configure?(config: ModuleConfigType<TModule>, ref?: TRef): unknown;
  afterConfig?(config: ModuleConfigType<TModule>): unknown;
  afterInit?(instance: ModuleType<TModule>): unknown;
}

/** A record of the lifecycle, for telemetry and debugging. */
export interface ModuleEvent {
  level: 'debug' | 'info' | 'error';
  name: string;
  message: string;
  properties?: Record<string, unknown>;
  error?: unknown;
}
