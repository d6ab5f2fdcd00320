import { hasType, isItem } from './item.ts';
import { Line } from './line.ts';
import { answerOf } from './answer.ts';
import type { ContextItem } from './types.ts';

/** How many items one search along the levels may try in vain, before it settles for the best so far. */
export const MAX_DEAD_ENDS = 20;

/** The first item on the line that `accepts` takes. Of the levels in `types`, the nearest to the pick goes first. */
export async function findOnLine(
  shared: Line,
  offered: ContextItem,
  types: readonly string[],
  accepts: (item: ContextItem) => boolean,
  signal: AbortSignal,
): Promise<ContextItem | undefined> {
  const { hierarchy, picked } = shared;
  const distance = (level: number): number => Math.abs(level - hierarchy.levelOf(picked));
  const levels = (types.length > 0 ? types : hierarchy.levels)
    .map((type) => hierarchy.levelOf(type))
    .filter((level) => level >= 0)
    .sort((a, b) => distance(a) - distance(b) || a - b);
  for (const level of levels) {
    const line = await new LineSearch(shared, signal).lineThrough(offered);
    const item = await reachLevel(line, level, signal);
    if (item && accepts(item)) return item;
  }
  return undefined;
}

/** The item on a level, unless the line ends before it. */
export function reachLevel(line: Line, level: number, signal: AbortSignal): Promise<ContextItem | undefined> {
  return new LineSearch(line, signal).reach(level);
}

/** Says that an instance has declared levels. Only the stand-in for this file has anything to do. */
export function prepareLineSearch(): void {}

/** One instance's attempt to make a line longer. The source shares the requests of those that run side by side. */
class LineSearch {
  readonly #line: Line;
  readonly #signal: AbortSignal;
  #deadEnds = 0;

  constructor(line: Line, signal: AbortSignal) {
    this.#line = line;
    this.#signal = signal;
  }

  async reach(level: number): Promise<ContextItem | undefined> {
    const { items, hierarchy } = this.#line;
    if (!(await this.#anchor())) return undefined;
    while (!items[level]) {
      const step = level < items.length ? -1 : 1;
      const end = step < 0 ? items.findIndex(Boolean) : items.length - 1;
      const from = items[end] as ContextItem;
      const way = await (step < 0
        ? this.#wayUp(from)
        : this.#wayDown(from, Math.max(level, hierarchy.neededLevel)));
      // Another instance's search may have ended first.
      if (items[end + step]) continue;
      if (way.length === 0) return undefined;
      for (const [index, item] of way.entries()) items[end + step * (index + 1)] = item;
    }
    return items[level];
  }

  /**
   * The line for an instance whose neighbour holds `offered`. That is this one, unless a resolver of an app's own
   * has led off it, or the picked item is related to no level.
   */
  async lineThrough(offered: ContextItem): Promise<Line> {
    const line = this.#line;
    const { hierarchy, preferred, branches } = line;
    if (offered.id === line.picked.id || line.holds(offered)) return line;
    const level = hierarchy.levelOf(offered);
    if (level >= 0 && preferred[0] !== offered) preferred.unshift(offered);
    if (level < 0 ? await this.#anchor() : (await this.reach(level))?.id === offered.id) return line;
    const branch = branches.get(offered.id) ?? new Line(hierarchy, offered, line.known);
    branches.set(offered.id, branch);
    return branch;
  }

  /** A picked item outside the levels, such as a contract, joins them at the deepest item that it is related to. */
  async #anchor(): Promise<boolean> {
    const { items, hierarchy, picked, preferred } = this.#line;
    if (items.length > 0) return true;
    const related = await this.#related(picked, hierarchy.levels);
    const byLevel = hierarchy.levels.map((_, level) => hierarchy.firstOn(level, related));
    const deepest = byLevel.findLastIndex(Boolean);
    if (deepest >= 0 && items.length === 0) {
      items[deepest] = byLevel[deepest];
      preferred.unshift(...byLevel.flatMap((item) => item ?? []));
    }
    return deepest >= 0;
  }

  /** The first child that reaches `goal`, with those below it. If none does, the one that gets furthest. */
  async #wayDown(item: ContextItem, goal: number): Promise<ContextItem[]> {
    const level = this.#line.hierarchy.levelOf(item);
    let longest: ContextItem[] = [];
    if (level === goal) return longest;
    for (const child of await this.#neighbours(item, 1)) {
      const below = await this.#wayDown(child, goal).catch(() => {
        // Only the instances that need that level should fail, and they ask again.
        this.#signal.throwIfAborted();
        this.#deadEnds = MAX_DEAD_ENDS;
        return [];
      });
      if (below.length >= longest.length) longest = [child, ...below];
      if (level + longest.length === goal || ++this.#deadEnds >= MAX_DEAD_ENDS) break;
    }
    return longest;
  }

  /** The parent that leads to a preferred item, or else the first. */
  async #wayUp(item: ContextItem): Promise<ContextItem[]> {
    const parents = await this.#neighbours(item, -1);
    const kept = parents.length > 1 && (await this.#leadingBack(parents));
    return kept ? [kept] : parents.slice(0, 1);
  }

  async #leadingBack(candidates: ContextItem[]): Promise<ContextItem | undefined> {
    const { hierarchy, preferred } = this.#line;
    for (const candidate of candidates) {
      if (preferred.some(({ id }) => id === candidate.id)) return candidate;
      const isAbove = (item: ContextItem): boolean => hierarchy.levelOf(item) < hierarchy.levelOf(candidate);
      if (!preferred.some(isAbove) || this.#deadEnds++ >= MAX_DEAD_ENDS) return undefined;
      if (await this.#leadingBack(await this.#neighbours(candidate, -1))) return candidate;
    }
    return undefined;
  }

  /** The parents (-1) or the children (1) of an item. */
  #neighbours(item: ContextItem, step: 1 | -1): Promise<ContextItem[]> {
    const { hierarchy } = this.#line;
    return this.#related(item, [hierarchy.levels[hierarchy.levelOf(item) + step] as string]);
  }

  /** The preferred ones come first. */
  async #related(item: ContextItem, type: readonly string[]): Promise<ContextItem[]> {
    const { hierarchy, preferred } = this.#line;
    const answer = await answerOf(hierarchy.source().related({ item, filter: { type } }), this.#signal);
    // A client may ignore the filter that it is given.
    const related = answer.filter((other) => isItem(other) && hasType(other, type));
    const first = preferred.flatMap(({ id }) => related.find((other) => other.id === id) ?? []);
    return [...new Set([...first, ...related])];
  }
}
