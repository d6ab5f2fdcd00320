import { brand } from '../support/brand.ts';
import { messageOf } from '../support/message-of.ts';

export class ModuleNotDefinedError extends Error {
  static {
    brand(this, 'ModuleNotDefinedError');
  }
  override name = 'ModuleNotDefinedError';

  constructor(required: string, by: string) {
    super(`Module "${by}" requires "${required}", which is not registered. Add it to the configurator.`);
  }
}

export class RequiredModuleTimeoutError extends Error {
  static {
    brand(this, 'RequiredModuleTimeoutError');
  }
  override name = 'RequiredModuleTimeoutError';

  constructor(required: string, by: string, timeoutMs: number) {
    super(
      `Module "${by}" waited ${timeoutMs} ms for "${required}" to start. ` +
        `Check that module's initialize, or give requireInstance a longer timeout.`,
    );
  }
}

export class ModuleCycleError extends Error {
  static {
    brand(this, 'ModuleCycleError');
  }
  override name = 'ModuleCycleError';

  constructor(cycle: string[]) {
    super(`Modules wait for each other: ${cycle.join(' -> ')}. Move one look-up to postInitialize.`);
  }
}

/** A module failed to configure or initialize. `cause` is what it threw. */
export class ModuleStartError extends Error {
  static {
    brand(this, 'ModuleStartError');
  }
  override name = 'ModuleStartError';
  declare readonly module: string;
  declare readonly phase: 'configure' | 'initialize';

  constructor(module: string, phase: 'configure' | 'initialize', cause: unknown) {
    super(`Module "${module}" failed to ${phase}: ${messageOf(cause)}`, { cause });
    this.module = module;
    this.phase = phase;
  }
}
