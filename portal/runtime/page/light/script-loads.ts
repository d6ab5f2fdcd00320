import { sharedLibraryFiles } from '../../load/shared-libraries.ts';

/** A shared copy of React is served from the folder of whichever app came first, and so says nothing of who runs it. */
export function withoutSharedLibraries(trace: string): string {
  const files = sharedLibraryFiles();
  return trace
    .split('\n')
    .filter((line) => !files.some((file) => line.includes(file)))
    .join('\n');
}

/** How long after its download a script may still be about to run. */
const FRESH_MS = 500;

/** Knows which script has just arrived. A lazy chunk adds its `<style>` as it runs, with nothing else to show whose it is. */
export class ScriptLoads {
  readonly #observer = new PerformanceObserver((list) => this.#note(list.getEntries()));
  #latest?: PerformanceResourceTiming;
  #since = 0;

  /** Counts only the downloads that begin from now on. */
  restart(): void {
    this.#observer.observe({ type: 'resource' });
    this.#since = performance.now();
  }

  stop(): void {
    this.#observer.disconnect();
  }

  get justLoaded(): string | undefined {
    this.#note(this.#observer.takeRecords());
    const latest = this.#latest;
    if (!latest || latest.startTime < this.#since) return undefined;
    return performance.now() - latest.responseEnd < FRESH_MS ? latest.name : undefined;
  }

  #note(entries: PerformanceEntry[]): void {
    const script = entries.findLast(({ name }) => /\.m?js(\?|$)/.test(name));
    if (script) this.#latest = script as PerformanceResourceTiming;
  }
}
