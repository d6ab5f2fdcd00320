import { join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { chromiumOptions } from '../../portal/dev/test/browsers.ts';
import { buildSite } from '../support/build.ts';
import { builtSite, prepared } from '../support/paths.ts';
import openRunFolder from '../support/run-folder.ts';
import { BENCH, buildScaffoldedApp, buildWorkloads, type SampleApp, scaffoldedApp } from './bundles.ts';
import { type Files, openIsolated, withSite } from './server.ts';

export interface Sample {
  /** In milliseconds, bytes or round trips. */
  value: number;
  /** How many events a peer failed to deliver. */
  lost?: number;
  waterfall?: string;
}

const HEAP_FLAGS = ['--js-flags=--expose-gc', '--enable-precise-memory-info'];

/** Runs in the page. */
async function runWorkload([file, side, size]: readonly [string, string, number?]): Promise<Sample> {
  // Under automation the browser serializes and keeps all that is logged, which would cost Fusion time and heap.
  for (const level of ['debug', 'log', 'info', 'warn'] as const) console[level] = () => {};
  return (await import(file))[side](size);
}

/** The browser and the builds. Each build is made when a row first needs it. */
export class Stage {
  readonly #browser: Browser;
  #workloads?: Promise<Files>;
  #app?: Promise<SampleApp>;
  #removeSite?: () => void;

  static async open() {
    const { args = [], ...options } = chromiumOptions();
    return new Stage(await chromium.launch({ ...options, args: [...args, ...HEAP_FLAGS] }));
  }

  constructor(browser: Browser) {
    this.#browser = browser;
  }

  get version() {
    return this.#browser.version();
  }

  /** Runs one side of `workloads/<name>.ts`. */
  async workload(name: string, side: string, size?: number) {
    const files = await (this.#workloads ??= buildWorkloads());
    return this.inFreshPage((page) =>
      withSite({ folder: join(BENCH, 'static'), files }, async (origin) => {
        await openIsolated(page, origin);
        return page.evaluate(runWorkload, [`/${name}.js`, side, size] as const);
      }),
    );
  }

  /** Runs a measurement that needs the built site. */
  async portal<T>(measure: (page: Page, app: SampleApp) => Promise<T>) {
    this.#removeSite ??= openRunFolder();
    this.#app ??= buildSite(builtSite())
      .then(() => buildScaffoldedApp(prepared('apps/scaffolded')))
      .then(scaffoldedApp);
    const app = await this.#app;
    return this.inFreshPage((page) => measure(page, app));
  }

  async close() {
    this.#removeSite?.();
    await this.#browser.close();
  }

  /** Each page has its own process, heap and cache. An uncaught error in it fails the run. */
  async inFreshPage<T>(use: (page: Page) => Promise<T>) {
    const page = await this.#browser.newPage();
    try {
      return await Promise.race([use(page), new Promise<never>((_, reject) => page.on('pageerror', reject))]);
    } finally {
      await page.close();
    }
  }
}
