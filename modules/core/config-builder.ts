import type { Observable } from 'rxjs';
import { brand } from '../support/brand.ts';
import { type Eventual, firstOf, onSubscribe } from '../support/async.ts';
import { type DotPath, type DotPathType, withValueAt } from './dot-path.ts';
import { messageOf } from '../support/message-of.ts';
import type { AnyModule, ModuleInitializerArgs, RequireInstance } from './types.ts';

export type ConfigBuilderCallbackArgs<TConfig = unknown> = ModuleInitializerArgs<TConfig>;

/** Gives one value of a config when the module starts. `undefined` leaves the value as it was. */
export type ConfigBuilderCallback<T = unknown> = (args: ConfigBuilderCallbackArgs) => Eventual<T | undefined>;

/** Collects values and callbacks by path, and resolves them into one config when the module starts. */
export abstract class BaseConfigBuilder<TConfig extends object = Record<string, unknown>> {
  static {
    brand(this, 'BaseConfigBuilder');
  }
  readonly #callbacks = new Map<string, ConfigBuilderCallback>();

  createConfig(init: ConfigBuilderCallbackArgs, initial?: Partial<TConfig>): Observable<TConfig> {
    return onSubscribe(() => this.createConfigAsync(init, initial));
  }

  async createConfigAsync(init: ConfigBuilderCallbackArgs, initial?: Partial<TConfig>): Promise<TConfig> {
    const entries = await Promise.all(
      Array.from(this.#callbacks, async ([path, callback]) => {
        try {
          return [path, await firstOf(callback(init))] as const;
        } catch (cause) {
          throw new Error(`The config value "${path}" could not be resolved: ${messageOf(cause)}`, { cause });
        }
      }),
    );
    let config: unknown = { ...initial };
    for (const [path, value] of entries) {
      if (value !== undefined) config = withValueAt(config, path.split('.'), value);
    }
    return (await firstOf(this._processConfig(config as Partial<TConfig>, init))) as TConfig;
  }

  /** A function is always taken as a callback: to store one, pass `() => fn`. The latest call wins. */
  protected _set<TPath extends DotPath<TConfig>>(
    path: TPath,
    value: DotPathType<TConfig, TPath> | ConfigBuilderCallback<DotPathType<TConfig, TPath>>,
  ): void {
    this.#callbacks.delete(path);
    this.#callbacks.set(path, typeof value === 'function' ? (value as ConfigBuilderCallback) : () => value);
  }

  protected _get<TPath extends DotPath<TConfig>>(
    path: TPath,
  ): ConfigBuilderCallback<DotPathType<TConfig, TPath>> | undefined {
    return this.#callbacks.get(path) as ConfigBuilderCallback<DotPathType<TConfig, TPath>> | undefined;
  }

  protected _has(path: DotPath<TConfig>): boolean {
    return this.#callbacks.has(path);
  }

  /** Override to add defaults to the resolved values, or to validate them. */
  protected _processConfig(config: Partial<TConfig>, _init: ConfigBuilderCallbackArgs): Eventual<TConfig> {
    return config as TConfig;
  }
}

/** @deprecated Extend `BaseConfigBuilder`. */
export abstract class ModuleConfigBuilder<TDeps extends readonly AnyModule[] = [], TConfig = unknown> {
  declare readonly requireInstance: RequireInstance<TDeps>;
  declare readonly hasModule: (name: string) => boolean;
  declare protected readonly _config: TConfig;

  constructor(init: ModuleInitializerArgs<TConfig, TDeps>, config: TConfig = init.config) {
    this.requireInstance = init.requireInstance;
    this.hasModule = init.hasModule;
    this._config = config;
  }
}
