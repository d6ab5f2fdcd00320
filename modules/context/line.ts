import { answerOf } from './lookup.ts';
import type { Hierarchy } from './hierarchy.ts';
import { isItem } from './item.ts';
import type { ContextItem, Current } from './types.ts';

/** How many items one search along the levels may try in vain, before it settles for the best so far. */
export const MAX_DEAD_ENDS = 20;

/** One instance's search. The source shares the requests of those that run side by side. */
interface Search {
  readonly signal: AbortSignal;
  deadEnds: number;
}

/**
 * One item for each level, through the item that was picked. It grows as instances ask for levels, and an item
 * that is on it stays on it. That keeps all who share the line together, whenever they mount.
 */
export class Line {
  readonly hierarchy: Hierarchy;
  readonly picked: ContextItem;
  /** By level. It has no gaps between its first and its last item. */
  readonly items: (ContextItem | undefined)[] = [];
  /** Where there is a choice of items, these go first. */
  #preferred: ContextItem[];
  readonly #branches = new Map<string, Line>();

  constructor(hierarchy: Hierarchy, picked: ContextItem, preferred: ContextItem[] = []) {
    this.hierarchy = hierarchy;
    this.picked = picked;
    this.#preferred = preferred;
    const level = hierarchy.levelOf(picked);
    if (level >= 0) this.items[level] = picked;
  }

  /** What the next line keeps, where it fits. For a level that nobody has asked for, this one's guess stands in. */
  get known(): ContextItem[] {
    return this.hierarchy.levels.flatMap(
      (_, level) => this.items[level] ?? this.#on(level, this.#preferred)[0] ?? [],
    );
  }

  holds({ id }: ContextItem): boolean {
    return this.items.some((item) => item?.id === id);
  }

  /**
   * The line for an instance whose neighbour holds `offered`. That is this one, unless a resolver of an app's own
   * has led off it, or the picked item is related to no level.
   */
  async through(offered: ContextItem, signal: AbortSignal): Promise<Line> {
    if (offered.id === this.picked.id || this.holds(offered)) return this;
    const level = this.hierarchy.levelOf(offered);
    if (level >= 0 && this.#preferred[0] !== offered) this.#preferred.unshift(offered);
    const fits = level < 0 ? await this.#anchor(signal) : (await this.at(level, signal))?.id === offered.id;
    if (fits) return this;
    const branch = this.#branches.get(offered.id) ?? new Line(this.hierarchy, offered, this.known);
    this.#branches.set(offered.id, branch);
    return branch;
  }

  /** The item on a level, unless the line ends before it. */
  async at(level: number, signal: AbortSignal): Promise<ContextItem | undefined> {
    const { items } = this;
    if (!(await this.#anchor(signal))) return undefined;
    const search = { signal, deadEnds: 0 };
    while (!items[level]) {
      const step = level < items.length ? -1 : 1;
      const end = step < 0 ? items.findIndex(Boolean) : items.length - 1;
      const from = items[end] as ContextItem;
      const way = await (step < 0
        ? this.#wayUp(from, search)
        : this.#wayDown(from, Math.max(level, this.hierarchy.neededLevel), search));
      // Another instance's search may have ended first.
      if (items[end + step]) continue;
      if (way.length === 0) return undefined;
      for (const [index, item] of way.entries()) items[end + step * (index + 1)] = item;
    }
    return items[level];
  }

  /** A picked item outside the levels, such as a contract, joins them at the deepest item that it is related to. */
  async #anchor(signal: AbortSignal): Promise<boolean> {
    const { items, hierarchy } = this;
    if (items.length > 0) return true;
    const related = await this.#related(this.picked, hierarchy.levels, signal);
    const byLevel = hierarchy.levels.map((_, level) => this.#on(level, related)[0]);
    const deepest = byLevel.findLastIndex(Boolean);
    if (deepest < 0) return false;
    if (items.length === 0) {
      items[deepest] = byLevel[deepest];
      this.#preferred.unshift(...byLevel.flatMap((item) => item ?? []));
    }
    return true;
  }

  /** The first child that reaches `goal`, with those below it. If none does, the one that gets furthest. */
  async #wayDown(item: ContextItem, goal: number, search: Search): Promise<ContextItem[]> {
    const level = this.hierarchy.levelOf(item);
    let longest: ContextItem[] = [];
    if (level === goal) return longest;
    for (const child of await this.#neighbours(item, level + 1, search)) {
      const below = await this.#wayDown(child, goal, search).catch(() => {
        // Only the instances that need that level should fail, and they ask again.
        search.signal.throwIfAborted();
        search.deadEnds = MAX_DEAD_ENDS;
        return [];
      });
      if (below.length >= longest.length) longest = [child, ...below];
      if (level + longest.length === goal || ++search.deadEnds >= MAX_DEAD_ENDS) break;
    }
    return longest;
  }

  /** The parent that leads to a preferred item, or else the first. */
  async #wayUp(item: ContextItem, search: Search): Promise<ContextItem[]> {
    const parents = await this.#neighbours(item, this.hierarchy.levelOf(item) - 1, search);
    const kept = parents.length > 1 && (await this.#leadingBack(parents, search));
    return kept ? [kept] : parents.slice(0, 1);
  }

  async #leadingBack(candidates: ContextItem[], search: Search): Promise<ContextItem | undefined> {
    for (const candidate of candidates) {
      if (this.#preferred.some(({ id }) => id === candidate.id)) return candidate;
      const level = this.hierarchy.levelOf(candidate);
      const isAbove = (item: ContextItem): boolean => this.hierarchy.levelOf(item) < level;
      if (!this.#preferred.some(isAbove) || search.deadEnds++ >= MAX_DEAD_ENDS) return undefined;
      if (await this.#leadingBack(await this.#neighbours(candidate, level - 1, search), search))
        return candidate;
    }
    return undefined;
  }

  async #neighbours(item: ContextItem, level: number, { signal }: Search): Promise<ContextItem[]> {
    return this.#on(level, await this.#related(item, this.hierarchy.levels.slice(level, level + 1), signal));
  }

  /** The preferred ones come first. */
  async #related(item: ContextItem, type: readonly string[], signal: AbortSignal): Promise<ContextItem[]> {
    const answer = await answerOf(this.hierarchy.source().related({ item, filter: { type } }), signal);
    const related = answer.filter(isItem);
    const preferred = this.#preferred.flatMap(({ id }) => related.find((other) => other.id === id) ?? []);
    return [...new Set([...preferred, ...related])];
  }

  /** A client may ignore the filter that it is given. */
  #on(level: number, items: ContextItem[]): ContextItem[] {
    return items.filter((item) => this.hierarchy.levelOf(item) === level);
  }
}

/** The line for a pick. It is `previous` itself, unless the item is another, or is said to lie elsewhere. */
export function lineFor(
  hierarchy: Hierarchy | undefined,
  picked: Current,
  previous: Line | undefined,
  within: readonly ContextItem[] = [],
): Line | undefined {
  if (!hierarchy || !picked) return undefined;
  if (previous?.hierarchy !== hierarchy) return new Line(hierarchy, picked, [...within]);
  const stays = previous.picked.id === picked.id && within.every((item) => previous.holds(item));
  return stays ? previous : new Line(hierarchy, picked, [...within, ...previous.known]);
}
