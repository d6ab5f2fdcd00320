import { describe, it } from 'node:test';
import { expect } from 'chai';
import fc from 'fast-check';
import { app, idle, outcome } from './context.fixture.ts';
import { company, itemOf, LEVELS } from './levels.fixture.ts';

const RUNS = { seed: 20_270_101, numRuns: 150 };
const WIDTHS = [2, 3, 4, 4];

const idsOn = (level) => Array.from({ length: WIDTHS[level] }, (_, index) => LEVELS[level][0] + index);
const levelOf = (id) => LEVELS.findIndex((name) => name[0] === id[0]);
const at = fc.nat(30);

/** Each item has one parent or two, so some branches are empty. */
const linksOf = (depth) => {
  const ids = LEVELS.slice(1, depth).flatMap((_, above) => idsOn(above + 1));
  const parents = (id) => fc.shuffledSubarray(idsOn(levelOf(id) - 1), { minLength: 1, maxLength: 2 });
  return fc.tuple(...ids.map(parents)).map((lists) => {
    const links = {};
    for (const [index, id] of ids.entries())
      for (const parent of lists[index]) (links[parent] ??= []).push(id);
    return links;
  });
};

const scenarios = fc.constantFrom(3, 4).chain((depth) => {
  const levels = LEVELS.slice(0, depth);
  const types = fc.oneof(
    fc.constantFrom(...levels).map((type) => [type]),
    fc.subarray(levels, { maxLength: 2 }),
  );
  const id = fc.constantFrom(...levels.flatMap((_, level) => idsOn(level)));
  const add = fc.record({ kind: fc.constant('add'), at, types });
  const choose = fc.record({ kind: fc.constant('choose'), at, id });
  const other = fc.record({ kind: fc.constantFrom('remove', 'answer', 'answer', 'fail', 'idle'), at });
  return fc.record({
    depth: fc.constant(depth),
    links: linksOf(depth),
    types: fc.constantFrom(['customer'], ['customer'], ['site'], []),
    apps: fc.array(add, { minLength: 2, maxLength: 7 }),
    steps: fc.array(fc.oneof(choose, choose, add, other, other), { minLength: 4, maxLength: 25 }),
    id,
    stride: at,
  });
});

/** The model: every way down the hierarchy from a customer, to wherever it ends. */
function linesOf(links) {
  const from = (id) => (links[id] ? links[id].flatMap(from).map((rest) => [id, ...rest]) : [[id]]);
  return idsOn(0).flatMap(from);
}

/** A real tree, on a service whose every answer waits to be released. */
class World {
  nodes = [];
  waiting = [];
  requests = [];
  faults = [];
  calls: Promise<string>[] = [];

  static async create({ links, depth, types, apps }) {
    const world = Object.assign(new World(), { lines: linesOf(links) });
    const onRequest = (request) => {
      world.requests.push(request);
      return new Promise((resolve, reject) =>
        world.waiting.push((fail) => (fail ? reject(new Error('away')) : resolve())),
      );
    };
    world.watch(await company({ links, depth, types, onRequest }));
    for (const step of apps) await world.run(step);
    return world;
  }

  watch(modules, parent) {
    const { context } = modules;
    this.nodes.push({ modules, context, parent });
    for (const stream of [context.currentContext$, context.chosenContext$, context.status$]) {
      stream.subscribe(() => this.inspect());
    }
  }

  /** The instances that claim to be in step with the root. */
  get synced() {
    const isSynced = (node) => !node || (node.context.status === 'synced' && isSynced(node.parent));
    return this.nodes.filter(isSynced);
  }

  /** At every moment that a subscriber can see, those and the picked item lie on one line. */
  inspect() {
    const picked = this.nodes[0].context.chosenContext;
    const ids = [picked, ...this.synced.map(({ context }) => context.currentContext)].flatMap(
      (item) => item?.id ?? [],
    );
    if (!this.lines.some((line) => ids.every((id) => line.includes(id)))) this.faults.push(ids.join(' '));
  }

  async run({ kind, at, types, id }) {
    const node = this.nodes[at % this.nodes.length];
    if (kind === 'add') this.watch(await app(node.modules, ...types), node);
    if (kind === 'remove' && node.parent) await this.remove(node);
    if (kind === 'answer' || kind === 'fail') this.release(at, kind === 'fail');
    if (kind === 'idle') await idle();
    if (kind === 'choose')
      this.calls.push(outcome(node.context.setCurrentContextByIdAsync(id, { resolve: true })));
  }

  async remove(node) {
    for (const child of this.nodes.filter(({ parent }) => parent === node)) await this.remove(child);
    this.nodes = this.nodes.filter((each) => each !== node);
    await node.modules.dispose();
  }

  release(index, fail) {
    this.waiting.splice(index % this.waiting.length, 1)[0]?.(fail);
  }

  async settle(stride) {
    await idle();
    for (let round = 0; this.waiting.length > 0; round++) {
      this.release(round * stride);
      await idle();
    }
    this.inspect();
    expect(this.faults, 'items that lie on no one line').to.eql([]);
    expect(await Promise.all(this.calls)).not.to.include('untyped');
    expect(this.nodes.map(({ context }) => context.status)).not.to.include('resolving');
  }

  get state() {
    return this.nodes.map(({ context }) => `${context.currentContext?.id} ${context.status}`);
  }
}

describe('a random tree on random levels', () => {
  it('keeps the synced apps and the picked item on one line, whatever fails, races, comes or goes', async () => {
    const property = fc.asyncProperty(scenarios, fc.boolean(), async (scenario, racing) => {
      const world = await World.create(scenario);
      for (const step of scenario.steps) {
        await world.run(step);
        if (!racing) await world.settle(scenario.stride);
      }
      await world.settle(scenario.stride);
    });
    await fc.assert(property, { ...RUNS, numRuns: 400 });
  });

  it('restores the picked item from one id, on the same line however the answers are ordered', async () => {
    const property = fc.asyncProperty(scenarios, async (scenario) => {
      const { id, stride } = scenario;
      const [first, second] = [await World.create(scenario), await World.create(scenario)];
      for (const world of [first, second]) await world.run({ kind: 'choose', at: 0, id });
      await first.settle(0);
      await second.settle(stride + 1);
      expect(second.state).to.eql(first.state);
      expect(new Set(first.requests).size, 'each relation is asked for once').to.equal(first.requests.length);

      // An instance is in step exactly if some line through the item reaches a level that it takes.
      const reach = Math.max(...first.lines.filter((line) => line.includes(id)).map(({ length }) => length));
      const fits = ({ context: { contextTypes }, parent }) =>
        (!parent || fits(parent)) &&
        (contextTypes.length === 0 || contextTypes.some((type) => LEVELS.indexOf(type) < reach));
      for (const node of first.nodes) {
        const { chosenContext, currentContext, contextTypes } = node.context;
        expect(chosenContext).to.eql(fits(node) ? itemOf(id) : undefined);
        if (fits(node) && contextTypes.join() === LEVELS[levelOf(id)]) expect(currentContext.id).to.equal(id);
      }
    });
    await fc.assert(property, RUNS);
  });
});
