import type { AnyModule } from './types.ts';

export interface IModuleConsoleLogger {
  /** 0 is silent; 1 to 4 add errors, warnings, information and debug output. */
  level: 0 | 1 | 2 | 3 | 4;
  formatModuleName(module: string | AnyModule): string;
  debug(...details: unknown[]): void;
  info(...details: unknown[]): void;
  warn(...details: unknown[]): void;
  error(...details: unknown[]): void;
}

const LEVELS = { error: 1, warn: 2, info: 3, debug: 4 };

/** Writes to the console under a badge that names the domain. */
export class ModuleConsoleLogger implements IModuleConsoleLogger {
  level: IModuleConsoleLogger['level'] = 2;
  readonly #domain: string;

  constructor(domain: string) {
    this.#domain = domain;
  }

  /** `serviceDiscovery` becomes `[SERVICE DISCOVERY]`. */
  formatModuleName(module: string | AnyModule): string {
    const name = typeof module === 'string' ? module : module.name;
    return `[${name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toUpperCase()}]`;
  }

  debug(...details: unknown[]): void {
    this.#write('debug', details);
  }

  info(...details: unknown[]): void {
    this.#write('info', details);
  }

  warn(...details: unknown[]): void {
    this.#write('warn', details);
  }

  error(...details: unknown[]): void {
    this.#write('error', details);
  }

  #write(method: keyof typeof LEVELS, details: unknown[]): void {
    if (this.level >= LEVELS[method]) console[method]('%c%s', 'font-weight:bold', this.#domain, ...details);
  }
}
