import type { Source } from './source.ts';
import type { ContextItem } from './types.ts';

/** The levels that an instance has declared, which those below it share. Level 0 is the top. */
export class Hierarchy {
  declare readonly levels: readonly string[];
  /** Knows the relations between the levels. */
  declare readonly source: () => Source;
  /** For each level, how many instances have nothing to show unless a line reaches it. */
  readonly #needs: number[];

  constructor(levels: readonly string[], source: () => Source) {
    this.levels = levels;
    this.source = source;
    this.#needs = levels.map(() => 0);
  }

  /** The deepest level that some instance needs, or -1. */
  get neededLevel(): number {
    return this.#needs.findLastIndex((count) => count > 0);
  }

  /** The level of a type or an item, or -1 for one outside the list. */
  levelOf(subject: string | ContextItem): number {
    const type = (typeof subject === 'string' ? subject : subject.type.id).toLowerCase();
    return this.levels.findIndex((level) => level.toLowerCase() === type);
  }

  firstOn(level: number, items: readonly ContextItem[]): ContextItem | undefined {
    return items.find((item) => this.levelOf(item) === level);
  }

  /** Counts an instance that takes these types, until the returned function is called. */
  addNeed(types: readonly string[]): () => void {
    const levels = types.map((type) => this.levelOf(type)).filter((level) => level >= 0);
    const count = (change: number): void => {
      if (levels.length > 0) (this.#needs[Math.min(...levels)] as number) += change;
    };
    count(1);
    return () => count(-1);
  }
}
