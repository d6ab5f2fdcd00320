import type { StartMonitor } from '../../../modules/core/lifecycle.ts';
import { adviceOnTimeOut } from '../../../modules/support/open-streams.ts';
import { StalledError } from '../../../modules/support/attempts.ts';
import type { StandardConfigurator } from '../configurator.ts';

interface Step {
  module: string;
  reject(error: Error): void;
}

/** The steps that the start of an instance is waiting for. */
export class StartProgress implements StartMonitor {
  readonly #configurator: StandardConfigurator;
  readonly #steps = new Set<Step>();

  constructor(configurator: StandardConfigurator) {
    this.#configurator = configurator;
  }

  /** The names of the modules that are taking them. */
  get awaited(): string[] {
    return [...new Set(Array.from(this.#steps, ({ module }) => module))];
  }

  watch(work: PromiseLike<unknown>, module: string): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const step = { module, reject };
      this.#steps.add(step);
      work.then(resolve, reject).then(() => this.#steps.delete(step));
    });
  }

  /** The time is up, so the start goes on without its optional modules. Returns whether it was waiting for any. */
  giveUpOnOptional(loadTimeout: number): boolean {
    const optional = [...this.#steps].filter(({ module }) => this.#configurator.isOptional(module));
    for (const step of optional) {
      this.#steps.delete(step);
      step.reject(new StalledError(lateness(loadTimeout)));
    }
    return optional.length > 0;
  }
}

/** Says that something took too long, and what it is waiting for. */
export function lateness(loadTimeout: number, awaited: string[] = []): string {
  const modules = `module${awaited.length > 1 ? 's' : ''} "${awaited.join('", "')}"`;
  const waiting = awaited.length > 0 ? `, and is waiting for the ${modules}` : '';
  return `it did not finish within ${loadTimeout} ms${waiting}. ${adviceOnTimeOut('Try again, or raise "limits.loadTimeout".')}`;
}
