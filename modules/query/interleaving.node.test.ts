import { describe, it } from 'node:test';
import { expect } from 'chai';
import fc from 'fast-check';
import { Backend, flush } from './backend.fixture.ts';
import { Query, QueryCache, QueryClientError, type QueryCtorOptions, type QueryTaskValue } from './index.ts';

type Queue = QueryCtorOptions['queueOperator'];

const ACTIONS = [
  'query',
  'query',
  'watch',
  'abort',
  'mutate',
  'undo',
  'invalidate',
  'reply',
  'reply',
  'fail',
] as const;
const step = fc.record({
  action: fc.constantFrom(...ACTIONS),
  key: fc.constantFrom('a', 'b', 'c'),
  pick: fc.nat(30),
  // When the step is taken: at once, after one or all pending callbacks, or inside a subscriber's.
  when: fc.constantFrom('now', 'microtask', 'idle', 'idle', 'callback'),
});
const queue = fc.constantFrom<Queue>('switch', 'merge', 'concat');

/** Every value carries the moment its request began or its write was made. */
interface Stamped {
  at: number;
}

/** Two queries on one cache, and an independent account of what they may hand out. */
class World {
  readonly faults: string[] = [];
  readonly reactions: (() => void)[] = [];
  readonly #backend = new Backend<Stamped>();
  readonly #cache = new QueryCache<Stamped, string>();
  readonly #queries: { query: Query<Stamped, string>; switches: boolean }[];
  readonly #began: number[] = [];
  readonly #controllers: AbortController[] = [];
  readonly #undos: (() => void)[] = [];
  readonly #invalidated = new Map<string, number>();
  /** The writes to each key that have not been undone. */
  readonly #writes: { key: string; at: number; undone?: boolean }[] = [];
  #clock = 0;
  #unsettled = 0;

  constructor(queues: Queue[], expire: number) {
    const fn = (key: string, signal: AbortSignal) => {
      this.#began.push(++this.#clock);
      return this.#backend.fn(key, signal);
    };
    this.#queries = queues.map((queueOperator) => ({
      query: new Query({ client: { fn }, key: (key) => key, cache: this.#cache, expire, queueOperator }),
      switches: queueOperator === 'switch',
    }));
    this.#cache.state$.subscribe(() => this.#checkCache());
    this.#cache.event$.subscribe((event) => {
      if (event.type !== 'query_cache_entry_set' || !event.key) return;
      const { value, mutated } = event.data.record;
      if (!mutated) this.#writes.push({ key: event.key, at: value.at });
    });
  }

  act(action: (typeof ACTIONS)[number], key: string, pick: number): void {
    const { query } = this.#queries[pick % 2]!;
    const among = <T>(list: T[]) => list[pick % list.length];
    if (action === 'query' || action === 'watch') this.#call(pick % 2, key, action === 'watch');
    if (action === 'abort') among(this.#controllers)?.abort();
    if (action === 'undo') among(this.#undos)?.();
    if (action === 'fail') among(this.#backend.requests)?.reject('offline');
    if (action === 'reply') this.#reply(pick % this.#began.length);
    if (action === 'invalidate') {
      for (const each of pick % 3 ? [key] : ['a', 'b', 'c']) this.#invalidated.set(each, ++this.#clock);
      query.invalidate(pick % 3 ? key : undefined);
    }
    if (action === 'mutate') {
      const write = { key, at: ++this.#clock, undone: false };
      this.#writes.push(write);
      const changes = { value: { at: write.at }, updated: pick % 3 ? Date.now() : undefined };
      const undo = query.mutate(key, changes, { allowCreation: true });
      this.#undos.push(() => {
        write.undone = true;
        undo();
        this.#checkCache();
      });
    }
  }

  #checkCache(): void {
    for (const [each, { value, updated }] of Object.entries(this.#cache.state)) {
      this.#check(each, value, updated !== undefined);
      const undone = this.#writes.some((write) => write.at === value.at && write.undone);
      if (undone) this.faults.push(`${each} still holds the undone write ${value.at}`);
    }
  }

  /** Answers every request, and returns how many calls are still waiting. */
  async drain(): Promise<number> {
    await flush();
    for (let index = 0; index < this.#began.length; index++) {
      this.#reply(index);
      await flush();
    }
    return this.#unsettled;
  }

  #reply(index: number): void {
    this.#backend.requests[index]?.resolve({ at: this.#began[index]! });
  }

  #call(index: number, key: string, persistent: boolean): void {
    const { query, switches } = this.#queries[index]!;
    const controller = new AbortController();
    const { signal } = controller;
    this.#controllers.push(controller);
    let heard = false;
    const observer = {
      next: (result: QueryTaskValue<Stamped>) => {
        heard = true;
        this.#check(key, result.value, result.status === 'complete' || result.hasValidCache);
        this.reactions.shift()?.();
      },
      error: (error: unknown) => {
        const excused = error === 'offline' || (switches && error instanceof QueryClientError);
        if (!excused) this.faults.push(`${key} failed with ${String(error)}`);
      },
      complete: () => {
        if (!heard && !signal.aborted) this.faults.push(`${key} ended without data`);
      },
    };
    if (persistent) return void query.persistentQuery(key, { signal }).subscribe(observer);
    this.#unsettled++;
    query
      .query(key, { signal })
      .subscribe(observer)
      .add(() => this.#unsettled--);
  }

  #check(key: string, { at }: Stamped, fresh: boolean): void {
    if (fresh && at < (this.#invalidated.get(key) ?? 0)) this.faults.push(`${key}: ${at} passed as fresh`);
    const newer = this.#writes.find((write) => write.key === key && !write.undone && write.at > at);
    if (newer) this.faults.push(`${key}: ${at} won over ${newer.at}`);
  }
}

describe('random interleavings of query, abort, mutate, undo and invalidate', () => {
  it('settle every call, and never let a stale reply win', async () => {
    const steps = fc.array(step, { maxLength: 60, size: 'max' });
    await fc.assert(
      fc.asyncProperty(
        queue,
        queue,
        fc.constantFrom(0, 60_000),
        steps,
        async (first, second, expire, plan) => {
          const world = new World([first, second], expire);
          for (const { action, key, pick, when } of plan) {
            if (when === 'idle') await flush();
            if (when === 'microtask') await Promise.resolve();
            if (when === 'callback') world.reactions.push(() => world.act(action, key, pick));
            else world.act(action, key, pick);
          }
          expect(await world.drain()).to.equal(0);
          expect(world.faults).to.eql([]);
        },
      ),
      { seed: 20_260_301, numRuns: 500 },
    );
  });
});
