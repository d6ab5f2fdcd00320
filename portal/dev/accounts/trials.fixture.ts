// Changes the account after each number of steps in turn, while a page and an app are at work.
import { type Clock, install } from '@sinonjs/fake-timers';
import fc from 'fast-check';
import type { AppModules } from '../../../modules/app/contract.ts';
import type { AuthAccount, TokenProvider } from '../../../modules/auth/types.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { provided } from '../../runtime/outlet/outlet.fixture.ts';
import { APP_WORK, configure, kept, LAST_WORK, PAGE_WORK, watchModel } from './work.fixture.ts';
import { World } from './world.fixture.ts';

export interface Page {
  /** Gives a running root for which this account is signed in, with an outlet for the app `orders`. */
  open(...tokens: [TokenProvider, AuthAccount]): Promise<AppModules>;
  /** Whether the root goes on to serve the next account. */
  outlivesAccount: boolean;
}

/** No chain of awaits in the product is this long without a request, a token or a result on the way. */
const QUIET_STEPS = 60;
/** The clock stops short of the product's time limits, which would settle a call that has been forgotten. */
const TASKS_WITH_TIME = 200;
const MOST_TASKS = 100_000;

interface Variant {
  keepsUserData: boolean;
  change: 'switch' | 'sign out first' | 'sign out and rest';
  /** Whether the next account's work begins before the last one's has settled. */
  startsAtOnce: boolean;
}

const variants = fc.record<Variant>({
  keepsUserData: fc.boolean(),
  change: fc.constantFrom('switch', 'switch', 'sign out first', 'sign out and rest'),
  startsAtOnce: fc.boolean(),
});

function expectNone(faults: string[], when: string): void {
  if (faults.length > 0) throw new Error(`${when}:\n${faults.join('\n')}`);
}

function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

export class Trials {
  readonly world = new World();
  readonly #unsettled = new Set<{ what: string }>();
  #clock!: Clock;
  #accounts = 0;
  #present?: string;
  #app?: { modules: AppModules; mark: string };
  #failures: string[] = [];

  constructor() {
    const onMount = (app: { modules: AppModules; mark: string }): unknown => (this.#app = app);
    const onUnmount = (modules: AppModules, mark: string): void => this.#begin(LAST_WORK, modules, mark, 1);
    class Orders extends HTMLElement {
      static configure = configure;
      declare modules: AppModules;
      mark = '';
      connectedCallback(): void {
        // An app that starts with nobody signed in belongs to whoever signs in first.
        this.modules.auth.account$.subscribe((account) => (this.mark ||= account?.id ?? ''));
        onMount(this);
      }
      disconnectedCallback(): void {
        if (this.mark) onUnmount(this.modules, this.mark);
      }
    }
    this.world.config = {
      apps: [provided('orders', { default: Orders })],
      services: { url: '/services', scopes: ['discovery'] },
    };
  }

  /** Runs trials until the change comes after the last step. Returns how many steps there were. */
  async run(page: Page, seed: number): Promise<number> {
    const [realFetch, realConsole] = [window.fetch, { ...console }];
    // A real blob is made in another process, which takes a different number of steps each time.
    Request.prototype.blob = async function (this: Request): Promise<Blob> {
      const text = await this.text();
      return { size: text.length, text: async () => text } as Blob;
    };
    // With nobody signed in the services refuse, and the portal says so each time.
    Object.assign(console, { error: () => {}, warn: () => {} });
    window.fetch = this.world.fetch;
    this.#clock = install({ toFake: ['setTimeout', 'clearTimeout'] });
    try {
      for (let steps = 0; ; steps++) {
        const [variant] = fc.sample(variants, { seed: seed + steps, numRuns: 1, unbiased: true });
        const wasCutShort = await this.#trial(page, steps, variant!);
        expectNone(this.world.crossings, `After ${steps} steps of ${JSON.stringify(variant)}`);
        if (!wasCutShort) return steps;
      }
    } finally {
      this.#clock.uninstall();
      window.fetch = realFetch;
      Object.assign(console, realConsole);
    }
  }

  async #trial(page: Page, steps: number, variant: Variant): Promise<boolean> {
    const { world } = this;
    localStorage.clear();
    world.keepsUserData = variant.keepsUserData;
    const root = await this.#await(page.open(...this.#nextAccount()));
    await this.#proceed(() => this.#app?.mark === this.#present && this.#unsettled.size === 0);
    kept.client = await this.#await(root.serviceDiscovery.createClient('orders'));

    let shown: unknown;
    const view = watchModel((state) => world.expectOnly(this.#present, 'a model', (shown = state)));
    this.#work(root);
    const wasCutShort = await this.#proceed(() => this.#unsettled.size === 0, steps);
    if (variant.change !== 'switch') {
      this.#present = undefined;
      root.auth.setTokenProvider(() => 'nobody', null);
    }
    if (variant.change === 'sign out and rest') await this.#proceed(() => this.#unsettled.size === 0);
    root.auth.setTokenProvider(...this.#nextAccount());
    if (!variant.startsAtOnce) await this.#proceed(() => this.#unsettled.size === 0);
    world.expectOnly(this.#present, 'what a model shows', shown);
    if (page.outlivesAccount) world.expectOnly(this.#present, 'the context', root.context.currentContext);

    this.#failures = [];
    this.#begin(PAGE_WORK, root, this.#present!, 1);
    if (page.outlivesAccount) {
      await this.#proceed(() => this.#app?.mark === this.#present);
      this.#begin(APP_WORK, this.#app!.modules, this.#present!, 1);
    }
    await this.#proceed(() => this.#unsettled.size === 0);
    if (page.outlivesAccount)
      expectNone(this.#failures, `After ${steps} steps, the next account's work failed`);
    view.unsubscribe();
    world.checkStorage();
    return wasCutShort;
  }

  #nextAccount(): [TokenProvider, AuthAccount] {
    const id = `user${++this.#accounts}x`;
    this.#present = id;
    // As a page's own function would, it answers for whoever is signed in when it gets round to it.
    const tokens: TokenProvider = async ({ forceRefresh }) => {
      this.world.activity++;
      await Promise.resolve();
      return `${this.#present}${forceRefresh ? '-renewed' : ''}`;
    };
    return [tokens, { id, name: id, username: id, roles: [] }];
  }

  #work(root: AppModules): void {
    const mark = this.#present!;
    // The second round finds the caches full.
    this.#begin(PAGE_WORK, root, mark, 2);
    this.#begin(APP_WORK, this.#app!.modules, mark, 2);
  }

  #begin(work: typeof APP_WORK, modules: AppModules, mark: string, rounds: number): void {
    for (const [what, run] of Object.entries(work)) {
      const entry = { what: `${what} of ${mark}` };
      this.#unsettled.add(entry);
      void (async (): Promise<void> => {
        try {
          let round = 0;
          do this.world.expectOnly(mark, what, await run(modules, mark));
          while (++round < rounds && this.#present === mark);
        } catch (error) {
          const isSuperseded = (error as { reason?: string }).reason === 'superseded';
          if (this.#present === mark && !isSuperseded) this.#failures.push(`${what}: ${messageOf(error)}`);
        }
        this.world.activity++;
        this.#unsettled.delete(entry);
      })();
    }
  }

  async #await<T>(work: Promise<T>): Promise<T> {
    let isSettled = false;
    void work.finally(() => (isSettled = true)).catch(() => {});
    await this.#proceed(() => isSettled);
    return work;
  }

  /**
   * Lets the page go on, a microtask to a step, until `isDone` or for so many steps. Whenever it is at rest, a task
   * and some time pass. Returns whether the steps ran out first.
   */
  async #proceed(isDone: () => boolean, steps = Infinity): Promise<boolean> {
    let [quiet, tasks, activity] = [0, 0, this.world.activity];
    for (let step = 0; step < steps; step++) {
      if (isDone()) return false;
      await Promise.resolve();
      quiet = activity === this.world.activity ? quiet + 1 : 0;
      activity = this.world.activity;
      if (quiet < QUIET_STEPS) continue;
      if (++tasks > MOST_TASKS)
        throw new Error(
          `Never settled: ${[...this.#unsettled].map(({ what }) => what).join(', ') || String(isDone)}`,
        );
      await nextTask();
      if (tasks < TASKS_WITH_TIME) this.#clock.tick(100);
      quiet = 0;
    }
    return true;
  }
}
