import type { Observable } from 'rxjs';
import { TimeLimit } from '../support/time-limit.ts';
import { isThenable } from '../support/async.ts';
import {
  ModuleCycleError,
  ModuleNotDefinedError,
  ModuleStartError,
  RequiredModuleTimeoutError,
} from './errors.ts';
import { messageOf } from '../support/message-of.ts';
import { HOLDS } from './holds.ts';
import { BaseModuleProvider } from './provider.ts';
import type { Module, ModuleEvent, ModuleHookArgs, ModulesRef, RequireInstance } from './types.ts';

export type UntypedModule = Module<string, unknown, unknown>;

const REQUIRE_TIMEOUT_MS = 60_000;

/** Follows a start on behalf of the runtime. */
export interface StartMonitor {
  /** For a root, whose sign-in starts along with its other modules. */
  readonly waitingForUser$?: Observable<boolean>;
  /** Gets each step that a module takes, and may reject in its place. `started` has the providers so far. */
  watch(step: PromiseLike<unknown>, module: string, started: ModulesRef): PromiseLike<unknown>;
}

interface Waiter {
  by: string;
  name: string;
  /** Without an error, the module has started. */
  settle(error?: Error): void;
}

/** The providers of one modules instance: starts them side by side, and ends them dependants first. */
export class Lifecycle {
  readonly instance = Object.defineProperty({}, 'dispose', {
    value: () => this.dispose(),
  }) as ModuleHookArgs['modules'];
  readonly #modules: ReadonlyMap<string, UntypedModule>;
  readonly #ref: ModulesRef | undefined;
  readonly #emit: (event: ModuleEvent) => void;
  readonly #optional: ReadonlySet<string>;
  readonly #monitor?: StartMonitor;
  /** The optional modules that have failed, each with its error. */
  readonly #absent = new Map<string, Error>();
  /** In the order in which they finished starting, so each comes after what it required. */
  readonly #started = new Map<string, unknown>();
  readonly #waiters = new Set<Waiter>();
  #ended = false;
  #disposal?: Promise<void>;

  constructor(
    modules: ReadonlyMap<string, UntypedModule>,
    ref: ModulesRef | undefined,
    emit: (event: ModuleEvent) => void,
    optional: ReadonlySet<string>,
    monitor?: StartMonitor,
  ) {
    this.#modules = modules;
    this.#ref = ref;
    this.#emit = emit;
    this.#optional = optional;
    this.#monitor = monitor;
  }

  async start(configs: Record<string, unknown>): Promise<void> {
    await Promise.all(
      Array.from(this.#modules, async ([name, module]) => {
        if (this.#has(name)) await this.run(name, 'initialize', this.#start(module, configs[name]));
      }),
    );
    Object.freeze(this.instance);
  }

  /** Waits for a step that a module cannot do without. Its failure stops the start, unless the module is optional. */
  run(name: string, phase: ModuleStartError['phase'], step: Promise<void>): PromiseLike<unknown> {
    return this.#watch(step, name).then(undefined, (cause: unknown) => {
      const error = new ModuleStartError(name, phase, cause);
      if (!this.#optional.has(name) || this.#ended) throw error;
      this.#absent.set(name, error);
      this.#report(phase, name, error.message, error);
      for (const waiter of this.#waiters) if (waiter.name === name) waiter.settle(error);
    });
  }

  hookArgs(name: string): ModuleHookArgs {
    return { instance: this.#started.get(name), modules: this.instance, ref: this.#ref };
  }

  /** Runs a hook whose failure is reported and stops nothing. Gives a promise only if the hook did. */
  attempt(hook: string, module: string | undefined, run: () => unknown): PromiseLike<unknown> | undefined {
    // An abandoned start goes on when the hook that it was waiting for ends.
    if (hook !== 'dispose' && (this.#ended || (module && !this.#has(module)))) return undefined;
    const report = (error: unknown): void =>
      this.#report(
        hook,
        module,
        `${hook}${module ? ` of module "${module}"` : ''} failed: ${messageOf(error)}`,
        error,
      );
    try {
      const result = run();
      if (isThenable(result)) return this.#watch(result, module).then(undefined, report);
    } catch (error) {
      report(error);
    }
    return undefined;
  }

  dispose(): Promise<void> {
    // Set before any hook runs, since a hook may itself call dispose.
    if (!this.#ended) {
      this.#ended = true;
      this.#disposal = this.#disposeAll();
    }
    return this.#disposal ?? Promise.resolve();
  }

  #has(name: string): boolean {
    return this.#modules.has(name) && !this.#absent.has(name);
  }

  #watch(step: PromiseLike<unknown>, module: string | undefined): PromiseLike<unknown> {
    return module && this.#monitor ? this.#monitor.watch(step, module, this.instance) : step;
  }

  #report(hook: string, module: string | undefined, message: string, error: unknown): void {
    this.#emit({ level: 'error', name: `${hook}.failed`, message, properties: { module }, error });
  }

  async #start(module: UntypedModule, config: unknown): Promise<void> {
    const { name } = module;
    const provider = await module.initialize({
      config,
      ref: this.#ref,
      hasModule: (other) => this.#has(other),
      requireInstance: ((other: string, timeoutMs = REQUIRE_TIMEOUT_MS) =>
        this.#require(name, other, timeoutMs)) as RequireInstance,
    });
    this.#started.set(name, provider);
    // It has come too late: the start was abandoned, or went on without it.
    if (this.#ended || !this.#has(name)) {
      const disposal = this.#disposeOne(name);
      this.#started.delete(name);
      await disposal;
      return;
    }
    Object.assign(this.instance, { [name]: provider });
    this.#emit({
      level: 'debug',
      name: 'module.started',
      message: `Started "${name}"`,
      properties: { module: name },
    });
    for (const waiter of this.#waiters) if (waiter.name === name) waiter.settle();
  }

  #require(by: string, name: string, timeoutMs: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#started.has(name)) return resolve(this.#started.get(name));
      if (!this.#has(name)) throw this.#absent.get(name) ?? new ModuleNotDefinedError(name, by);
      if (this.#ended) throw abandoned(name);
      const cycle = this.#chainOfWaits(name, by);
      if (cycle) throw new ModuleCycleError([by, ...cycle]);

      const waiter: Waiter = {
        by,
        name,
        settle: (error) => {
          limit.stop();
          this.#waiters.delete(waiter);
          if (error) reject(error);
          else resolve(this.#started.get(name));
        },
      };
      const expire = (): void => waiter.settle(new RequiredModuleTimeoutError(name, by, timeoutMs));
      // A module may need a token to start, and so be waiting for the user.
      const limit = new TimeLimit(
        expire,
        this.#ref?.auth?.interactionRequired$ ?? this.#monitor?.waitingForUser$,
      );
      limit.start(timeoutMs);
      this.#waiters.add(waiter);
    });
  }

  /** The modules through which `from` is waiting for `to`, if it is. One that has started holds nobody up. */
  #chainOfWaits(from: string, to: string): string[] | undefined {
    if (this.#started.has(to)) return undefined;
    if (from === to) return [to];
    for (const { by, name } of this.#waiters) {
      const rest = by === from && this.#chainOfWaits(name, to);
      if (rest) return [from, ...rest];
    }
    return undefined;
  }

  async #disposeAll(): Promise<void> {
    for (const waiter of this.#waiters) waiter.settle(abandoned(waiter.name));
    const names = [...this.#started.keys()].reverse();
    for (const name of names) {
      void this.attempt('dispose', name, () => HOLDS.get(this.#owned(name))?.unsubscribe());
    }
    for (const name of names) {
      const pending = this.#disposeOne(name);
      if (pending) await pending;
    }
    this.#emit({ level: 'info', name: 'disposed', message: 'Modules disposed' });
  }

  /** A module's provider, unless it is the parent's own, which the parent ends. */
  #owned(name: string): { dispose?(): unknown } | undefined {
    const provider = this.#started.get(name) as { dispose?(): unknown } | undefined;
    return provider === (this.#ref as Record<string, unknown> | undefined)?.[name] ? undefined : provider;
  }

  #disposeOne(name: string): PromiseLike<unknown> | undefined {
    const module = this.#modules.get(name) as UntypedModule;
    const args = this.hookArgs(name);
    const provider = this.#owned(name);
    const disposeProvider = (): PromiseLike<unknown> | undefined => {
      // After a hook, only a provider that can say it was left out is disposed, so none is disposed twice.
      const due = provider instanceof BaseModuleProvider ? !provider.disposed : !module.dispose;
      return due ? this.attempt('dispose', name, () => provider?.dispose?.()) : undefined;
    };
    const pending = this.attempt('dispose', name, () => module.dispose?.(args));
    return pending ? pending.then(disposeProvider) : disposeProvider();
  }
}

function abandoned(name: string): Error {
  return new Error(`Module "${name}" will not start, because the start of its instance was abandoned.`);
}
