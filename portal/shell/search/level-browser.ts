import type { Observable } from 'rxjs';
import type { ContextItem, IContextProvider } from '../../../modules/context/index.ts';
import { hasType, isItem } from '../../../modules/context/item.ts';
import { answerOf, lookupOf } from '../../../modules/context/answer.ts';
import { INTERNALS } from '../../../modules/context/provider.ts';
import { fold } from './app-index.ts';
import { outcomeOf, type SearchOutcome } from './tree-search.ts';
import { titleOf, wayTo } from './ways.ts';

/** Fetches an item that is known only by its id and title. */
type Load = () => Promise<ContextItem>;

interface Step {
  item: ContextItem;
  load?: Load;
  /** What had been typed when the user stepped in. */
  text: string;
}

/** Where the listed items lie on the levels, and which of them the user has stepped into. Idle without levels. */
export class LevelBrowser {
  readonly #context: IContextProvider;
  readonly #onChange: () => void;
  readonly #steps: Step[] = [];
  /** By id, the items above each one that has been on show. It is empty until they are known. */
  readonly #ways = new Map<string, ContextItem[]>();
  #lookups = new AbortController();

  constructor(context: IContextProvider, onChange: () => void) {
    this.#context = context;
    this.#onChange = onChange;
  }

  /** The item whose children are listed. */
  get inside(): ContextItem | undefined {
    return this.#steps.at(-1)?.item;
  }

  /** From the top down to `inside`. */
  get trail(): ContextItem[] {
    const steps = this.#steps.map(({ item }) => item);
    return [...(this.#ways.get(steps[0]?.id ?? '') ?? []), ...steps];
  }

  /** The level that is listed until something is typed. */
  get listedLevel(): string | undefined {
    return this.inside ? this.#typeBelow(this.inside) : this.#context.contextLevels?.[0];
  }

  /** Whether `describe` will name several items. */
  hasLongWay(item: ContextItem): boolean {
    return !this.inside && this.#levelOf(item) > 1;
  }

  includes(item: ContextItem): boolean {
    return this.#levelOf(item) >= 0;
  }

  hasLevelBelow(item: ContextItem): boolean {
    return !!this.#typeBelow(item);
  }

  /** The items above a listed one, as far as they are known. */
  above(item: ContextItem): ContextItem[] {
    return this.inside ? this.trail : (this.#ways.get(item.id) ?? []);
  }

  /** Where a listed item lies, and its subtitle. Inside an item, the trail says where. */
  describe(item: ContextItem): string | undefined {
    const { subTitle = '' } = item;
    const titles = this.inside ? [] : this.above(item).map(titleOf);
    const isNews = titles.some((title) => !String(subTitle).includes(title));
    return [isNews && titles.join(' › '), subTitle].filter(Boolean).join(' · ');
  }

  /** Finds out where an item lies. That takes a request for each level, so it is only for the items on show. */
  locate(item: ContextItem, load?: Load): void {
    if (this.inside || this.#levelOf(item) <= 0 || this.#ways.has(item.id)) return;
    const { signal } = this.#lookups;
    this.#ways.set(item.id, []);
    const find = async (): Promise<void> => {
      const way = await wayTo(this.#context, (await load?.()) ?? item, signal);
      signal.throwIfAborted();
      this.#ways.set(item.id, way);
      this.#onChange();
    };
    // The item can be chosen all the same, and an outage is reported at its source.
    find().catch(() => {});
  }

  stepIn(item: ContextItem, text: string, load?: Load): void {
    this.#steps.push({ item, text, load });
  }

  stepOut(): Step | undefined {
    return this.#steps.pop();
  }

  /** The children of `inside` that hold each word of the text. */
  children(text: string): Observable<SearchOutcome> | undefined {
    const step = this.#steps.at(-1);
    if (!step) return undefined;
    const context = this.#context;
    const type = [this.#typeBelow(step.item) ?? ''];
    const words = fold(text).split(/\s+/);
    const matches = ({ title, subTitle, externalId, id }: ContextItem): boolean => {
      const own = fold([title, subTitle, externalId, id].join(' '));
      return words.every((word) => own.includes(word));
    };
    const find = async (signal: AbortSignal): Promise<ContextItem[]> => {
      const item = (await step.load?.()) ?? step.item;
      const related = await answerOf(context.relatedContexts({ item, filter: { type } }), signal);
      const children = related.filter((child) => isItem(child) && hasType(child, type));
      return INTERNALS.get(context)?.filter?.(children) ?? children;
    };
    return outcomeOf(lookupOf(find), (item) => (!text || matches(item) ? { item, context } : []));
  }

  reset(): void {
    this.#lookups.abort();
    this.#lookups = new AbortController();
    this.#steps.length = 0;
    this.#ways.clear();
  }

  #levelOf(item: ContextItem): number {
    return INTERNALS.get(this.#context)?.hierarchy?.levelOf(item) ?? -1;
  }

  #typeBelow(item: ContextItem): string | undefined {
    return this.includes(item) ? this.#context.contextLevels?.[this.#levelOf(item) + 1] : undefined;
  }
}
