import type { Hierarchy } from './hierarchy.ts';
import type { ContextItem, Current } from './types.ts';

/**
 * One item for each level, through the item that was picked. It grows as instances ask `line-search.ts` for levels,
 * and an item that is on it stays on it. That keeps all who share the line together, whenever they mount.
 */
export class Line {
  declare readonly hierarchy: Hierarchy;
  declare readonly picked: ContextItem;
  /** By level. It has no gaps between its first and its last item. */
  readonly items: (ContextItem | undefined)[] = [];
  /** Where there is a choice of items, these go first. */
  declare readonly preferred: ContextItem[];
  /** By id, the lines through items that an app holds although they are not on this one. */
  readonly branches = new Map<string, Line>();

  constructor(hierarchy: Hierarchy, picked: ContextItem, preferred: ContextItem[] = []) {
    this.hierarchy = hierarchy;
    this.picked = picked;
    this.preferred = preferred;
    const level = hierarchy.levelOf(picked);
    if (level >= 0) this.items[level] = picked;
  }

  /** What the next line keeps, where it fits. For a level that nobody has asked for, this one's guess stands in. */
  get known(): ContextItem[] {
    const { hierarchy, items, preferred } = this;
    return hierarchy.levels.flatMap((_, level) => items[level] ?? hierarchy.firstOn(level, preferred) ?? []);
  }

  /** Whether an instance needs a deeper level than this reaches, and another line through the same pick might. */
  get isDeadEnd(): boolean {
    const last = this.items.length - 1;
    return last < this.hierarchy.neededLevel && last > this.hierarchy.levelOf(this.picked);
  }

  holds({ id }: ContextItem): boolean {
    return this.items.some((item) => item?.id === id);
  }
}

/**
 * The line for a pick. It is `previous` itself, unless the item is another, is said to lie elsewhere, or
 * `isFresh` asks for a new one.
 */
export function lineFor(
  hierarchy: Hierarchy | undefined,
  picked: Current,
  previous: Line | undefined,
  within: readonly ContextItem[] = [],
  isFresh = false,
): Line | undefined {
  if (!hierarchy || !picked) return undefined;
  if (previous?.hierarchy !== hierarchy) return new Line(hierarchy, picked, [...within]);
  const stays = !isFresh && previous.picked.id === picked.id && within.every((item) => previous.holds(item));
  return stays ? previous : new Line(hierarchy, picked, [...within, ...previous.known]);
}
