import type { Observable } from 'rxjs';
import { Emitter } from '../support/emitter.ts';
import { brand } from '../support/brand.ts';
import { abortable } from '../support/async.ts';
import { messageOf } from '../support/message-of.ts';
import { Lifecycle, type StartMonitor, type UntypedModule } from './lifecycle.ts';
import type {
  AnyModule,
  IModuleConfigurator,
  ModuleEvent,
  ModulesConfig,
  ModulesInstance,
  ModulesRef,
} from './types.ts';

export interface InitializeOptions {
  /** Abandons a start that is under way: `initialize` rejects, and what had started is disposed. */
  signal?: AbortSignal;
}

/** The part of a configurator that `enableX` functions need. */
export interface ModuleRegistrar {
  addConfig<TModule extends AnyModule>(descriptor: IModuleConfigurator<TModule>): void;
}

type Descriptors<TModules extends AnyModule[], TRef> = {
  [K in keyof TModules]: IModuleConfigurator<TModules[K], TRef>;
};

export interface IModulesConfigurator<
  TModules extends readonly AnyModule[] = AnyModule[],
  TRef = ModulesRef,
> {
  /** The modules that are registered so far. */
  readonly modules: AnyModule[];
  /** Records of the lifecycle of each instance that this configurator starts. */
  readonly event$: Observable<ModuleEvent>;
  /**
   * Registers a module, with callbacks for its phases. Modules are matched by name: the first one registered
   * runs, with the callbacks of all.
   *
   * @example
   * configurator.addConfig({ module: { name: 'clock', initialize: () => ({ now: Date.now }) } });
   */
  addConfig<TModule extends AnyModule>(descriptor: IModuleConfigurator<TModule, TRef>): void;
  /**
   * Calls `addConfig` for each descriptor.
   *
   * @example
   * configurator.configure(configureHttpClient('weather', 'https://weather.example'));
   */
  configure<TAdded extends AnyModule[]>(...descriptors: Descriptors<TAdded, TRef>): void;
  /** Runs when every module has been configured, and before any starts. It gets their builders, by name. */
  onConfigured(callback: (configs: ModulesConfig<TModules>) => unknown): void;
  /**
   * Runs when every module has started. The start waits for it.
   *
   * @example
   * configurator.onInitialized(({ auth }) => log(auth.account?.name));
   */
  onInitialized(callback: (modules: ModulesInstance<TModules>) => unknown): void;
  /** Starts a new instance, as a child of `ref` if given. `TAdded` types modules added by `addConfig`. */
  initialize<TAdded extends readonly AnyModule[] = []>(
    ref?: TRef,
    options?: InitializeOptions,
  ): Promise<ModulesInstance<TModules> & ModulesInstance<TAdded>>;
  /** The same as `instance.dispose()`. */
  dispose(instance: { dispose(): Promise<void> }, ref?: TRef): Promise<void>;
}

/** Collects modules and their configuration, and starts any number of instances from them. */
export class ModulesConfigurator<const TModules extends readonly AnyModule[] = AnyModule[], TRef = ModulesRef>
  implements IModulesConfigurator<TModules, TRef>
{
  static {
    brand(this, 'ModulesConfigurator');
  }
  /** The names of the modules that some descriptor has called optional. */
  protected readonly _optional = new Set<string>();
  readonly #modules = new Map<string, UntypedModule>();
  readonly #descriptors: IModuleConfigurator<AnyModule, TRef>[] = [];
  readonly #onConfigured: ((configs: ModulesConfig<TModules>) => unknown)[] = [];
  readonly #onInitialized: ((modules: ModulesInstance<TModules>) => unknown)[] = [];
  readonly #events = new Emitter<ModuleEvent>();

  constructor(modules?: TModules) {
    for (const module of modules ?? []) this.#register(module);
  }

  get modules(): AnyModule[] {
    return [...this.#modules.values()];
  }

  get event$(): Observable<ModuleEvent> {
    return this.#events.asObservable();
  }

  addConfig<TModule extends AnyModule>(descriptor: IModuleConfigurator<TModule, TRef>): void {
    this.#register(descriptor.module);
    this.#descriptors.push(descriptor);
    if (descriptor.optional) this._optional.add(descriptor.module.name);
  }

  configure<TAdded extends AnyModule[]>(...descriptors: Descriptors<TAdded, TRef>): void {
    for (const descriptor of descriptors) this.addConfig(descriptor);
  }

  onConfigured(callback: (configs: ModulesConfig<TModules>) => unknown): void {
    this.#onConfigured.push(callback);
  }

  onInitialized(callback: (modules: ModulesInstance<TModules>) => unknown): void {
    this.#onInitialized.push(callback);
  }

  async initialize<TAdded extends readonly AnyModule[] = []>(
    ref?: TRef,
    { signal, monitor }: InitializeOptions & { monitor?: StartMonitor } = {},
  ): Promise<ModulesInstance<TModules> & ModulesInstance<TAdded>> {
    const modules = new Map(this.#modules);
    const lifecycle = new Lifecycle(
      modules,
      ref as ModulesRef | undefined,
      (event) => this.#emit(event),
      this._optional,
      monitor,
    );
    try {
      signal?.throwIfAborted();
      const configs = await abortable(this.#configure(modules, lifecycle, ref), signal);
      await abortable(lifecycle.start(configs), signal);
      await abortable(this.#afterStart(modules, lifecycle), signal);
    } catch (error) {
      this.#events.next({ level: 'error', name: 'start.failed', message: messageOf(error), error });
      await lifecycle.dispose();
      throw error;
    }
    this.#emit({ level: 'info', name: 'initialized', message: 'Modules initialized' });
    return lifecycle.instance as unknown as ModulesInstance<TModules> & ModulesInstance<TAdded>;
  }

  /** The same as `instance.dispose()`: the instance remembers its own `ref`. */
  dispose(instance: { dispose(): Promise<void> }, _ref?: TRef): Promise<void> {
    return instance.dispose();
  }

  #register(module: AnyModule): void {
    if (typeof module?.name !== 'string' || typeof module.initialize !== 'function') {
      throw new TypeError('A module needs a "name" and an "initialize" function. Check what was imported.');
    }
    if (module.name === 'dispose') {
      throw new TypeError('A module cannot be named "dispose", which the instance uses. Rename it.');
    }
    if (!this.#modules.has(module.name)) this.#modules.set(module.name, module as UntypedModule);
  }

  async #configure(
    modules: Map<string, UntypedModule>,
    lifecycle: Lifecycle,
    ref: TRef | undefined,
  ): Promise<Record<string, unknown>> {
    const configs: Record<string, unknown> = {};
    const configure = async (name: string, module: UntypedModule): Promise<void> => {
      const config = await module.configure?.(ref as ModulesRef | undefined);
      configs[name] = config;
      for (const descriptor of this.#descriptors) {
        if (descriptor.module.name === name) await descriptor.configure?.(config, ref);
      }
    };
    await allOf(modules, ([name, module]) => lifecycle.run(name, 'configure', configure(name, module)));
    await allOf(modules, ([name, module]) =>
      lifecycle.attempt('postConfigure', name, () => module.postConfigure?.(configs)),
    );
    await allOf(this.#descriptors, (descriptor) => {
      const { name } = descriptor.module;
      return lifecycle.attempt('afterConfig', name, () => descriptor.afterConfig?.(configs[name]));
    });
    await allOf(this.#onConfigured, (callback) =>
      lifecycle.attempt('onConfigured', undefined, () => callback(configs as ModulesConfig<TModules>)),
    );
    this.#emit({ level: 'debug', name: 'configured', message: 'Modules configured' });
    return configs;
  }

  async #afterStart(modules: Map<string, UntypedModule>, lifecycle: Lifecycle): Promise<void> {
    await allOf(modules, ([name, module]) =>
      lifecycle.attempt('postInitialize', name, () => module.postInitialize?.(lifecycle.hookArgs(name))),
    );
    await allOf(this.#descriptors, (descriptor) => {
      const { name } = descriptor.module;
      return lifecycle.attempt('afterInit', name, () =>
        descriptor.afterInit?.(lifecycle.hookArgs(name).instance),
      );
    });
    await allOf(this.#onInitialized, (callback) =>
      lifecycle.attempt('onInitialized', undefined, () =>
        callback(lifecycle.instance as unknown as ModulesInstance<TModules>),
      ),
    );
  }

  #emit(event: ModuleEvent): void {
    if (this.#events.observed) this.#events.next(event);
    else if (event.level === 'error') console.error(event.message, event.error);
  }
}

/** Runs `step` for each item, and gives a promise only if there is something to wait for. */
function allOf<T>(
  items: Iterable<T>,
  step: (item: T) => PromiseLike<unknown> | undefined,
): Promise<unknown> | undefined {
  const pending = Array.from(items, step).filter((result) => result !== undefined);
  return pending.length > 0 ? Promise.all(pending) : undefined;
}

export function initializeModules<TModules extends readonly AnyModule[], TRef>(
  // The class is named too, since the modules cannot be inferred from its members.
  configurator: ModulesConfigurator<TModules, TRef> | IModulesConfigurator<TModules, TRef>,
  ref?: TRef,
): Promise<ModulesInstance<TModules>> {
  return configurator.initialize(ref);
}
