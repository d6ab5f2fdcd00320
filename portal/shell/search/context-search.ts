import type { Observable, Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import { FusionContextSearchError } from '../../../modules/context/errors.ts';
import type { ContextItem } from '../../../modules/context/index.ts';
import { hasType } from '../../../modules/context/item.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { isTransient, retryDelay } from '../../../modules/support/retry.ts';
import type { RecentContext } from '../preferences/format.ts';
import { contextTile } from '../ui/tiles.ts';
import type { Message, Option, OptionGroup } from './option-list.ts';
import { LevelBrowser } from './level-browser.ts';
import { type Match, offeredTypes, type SearchOutcome, searchContexts } from './tree-search.ts';
import { titleOf } from './ways.ts';

const TYPING_PAUSE_MS = 150;
const MAX_RECENT = 5;

export interface Listing {
  recent: readonly RecentContext[];
  /** Gets the change of context that an option has begun. */
  onChoose(change: Promise<unknown>): void;
  /** Lets the user step into items. It is called when they have stepped in or out, with what the field should show. */
  onStep?: (text: string, activeKey?: string) => void;
}

const keyOf = ({ id }: ContextItem): string => `context ${id}`;

/** Type-ahead over a context provider. Only the latest search counts, and the others are aborted. */
export class ContextSearch {
  /** While set, the results are those of an earlier search. */
  busy = false;
  failure?: Message;
  readonly levels: LevelBrowser;
  readonly #modules: AppModules;
  readonly #onChange: () => void;
  #text = '';
  #results: Match[] = [];
  #more = 0;
  #timer?: ReturnType<typeof setTimeout>;
  #request?: Subscription;

  constructor(modules: AppModules, onChange: () => void) {
    this.#modules = modules;
    this.#onChange = onChange;
    this.levels = new LevelBrowser(modules.context, onChange);
  }

  search(typed: string): void {
    this.#abort();
    this.#text = typed.trim();
    this.busy = true;
    // Inside an item, typing only narrows a list that is at hand.
    if (this.#text && !this.levels.inside) this.#timer = setTimeout(() => this.#ask(), TYPING_PAUSE_MS);
    else this.#ask();
    this.#onChange();
  }

  reset(): void {
    this.#abort();
    this.levels.reset();
    this.#text = '';
    this.#settle([]);
  }

  /** Goes back to the list from which the user last stepped in, if there is one. */
  stepOut(onStep: NonNullable<Listing['onStep']>): void {
    const left = this.levels.stepOut();
    if (!left) return;
    onStep(left.text, keyOf(left.item));
    this.#showAnew(left.text);
  }

  /** The recent contexts until something is typed, then the results. */
  groups(listing: Listing): [recent: OptionGroup, found: OptionGroup] {
    const { context } = this.#modules;
    const { levels } = this;
    const types = offeredTypes(context);
    const recent = (this.#text || levels.inside ? [] : listing.recent)
      .map((entry) => ({ ...entry, type: { id: entry.type }, value: {} }))
      .filter((item) => hasType(item, types))
      .slice(0, MAX_RECENT);
    const found = this.#results.filter(({ item }) => !recent.some(({ id }) => id === item.id));
    const ofOneType = types.length === 1 && found.every((match) => match.context === context);
    const level = this.#text && !levels.inside ? undefined : levels.listedLevel;
    const ofOneLevel = !!level && found.every(({ item }) => hasType(item, [level]));

    /** A recent item is known only by its id and title, so `load` fetches it. */
    const option = ({ item, context: chooser }: Match, load?: () => Promise<ContextItem>): Option => ({
      key: keyOf(item),
      tile: contextTile(item),
      label: titleOf(item),
      detail: levels.describe(item),
      tall: levels.hasLongWay(item),
      tag:
        item.isActive === false ? 'Inactive' : ofOneType || (ofOneLevel && !load) ? undefined : item.type.id,
      current: item.id === (levels.includes(item) ? context.chosenContext : chooser.currentContext)?.id,
      stale: this.busy && !load,
      onShow: levels.includes(item) ? () => levels.locate(item, load) : undefined,
      stepIn:
        listing.onStep && levels.hasLevelBelow(item) ? () => this.#stepIn(listing, item, load) : undefined,
      choose(): void {
        const options = { resolve: true, within: levels.above(item) };
        listing.onChoose(
          load
            ? chooser.setCurrentContextByIdAsync(item.id, options)
            : chooser.setCurrentContextAsync(item, options),
        );
      },
    });
    const name = ofOneLevel ? `Choose ${level}` : this.#text ? 'Results' : 'Suggestions';
    return [
      {
        label: 'Recent',
        options: recent.map((item) => option({ item, context }, () => context.getContextAsync(item.id))),
      },
      {
        label: name,
        options: found.map((match) => option(match)),
        note: this.#more > 0 ? `${this.#more.toLocaleString()} more. Type to narrow the list.` : undefined,
      },
    ];
  }

  #stepIn({ onStep }: Listing, item: ContextItem, load?: () => Promise<ContextItem>): void {
    this.levels.stepIn(item, this.#text, load);
    onStep?.('');
    this.#showAnew('');
  }

  #showAnew(text: string): void {
    this.#abort();
    this.#text = text;
    this.#results = [];
    this.busy = true;
    this.#ask();
  }

  #ask(failures = 0): void {
    const outcome$: Observable<SearchOutcome> =
      this.levels.children(this.#text) ?? searchContexts(this.#modules, this.#text);
    this.#request = outcome$.subscribe(({ matches, errors, more }) => {
      const distinct = [...new Map(matches.map((match) => [match.item.id, match])).values()];
      this.#settle(distinct, errors.length > 0 ? this.#noteFailure(errors, failures) : undefined, more);
    });
  }

  /** Reports a failure, plans the next attempt, and gives the message to show. */
  #noteFailure(errors: unknown[], earlierFailures: number): Message {
    const passing = errors.find((error) => isTransient(error));
    if (passing) {
      this.#timer = setTimeout(() => this.#ask(earlierFailures + 1), retryDelay(passing, earlierFailures));
    }
    // An app words its own message so, which may be no more than "Type three letters".
    const worded = errors.find((error) => error instanceof FusionContextSearchError);
    if (worded) return { title: worded.title, message: worded.description };
    // If both searches went to one service, it has reported the earlier failure, and this report is dropped.
    const [error] = errors;
    // Typing on while the search fails brings no news.
    if (!this.failure) this.#modules.app?.report({ level: 'error', phase: 'portal', error });
    return { title: 'Contexts could not be searched', message: messageOf(error) };
  }

  #abort(): void {
    clearTimeout(this.#timer);
    this.#request?.unsubscribe();
  }

  #settle(results: Match[], failure?: Message, more = 0): void {
    this.#results = results;
    this.#more = more;
    this.failure = failure;
    this.busy = false;
    this.#onChange();
  }
}
