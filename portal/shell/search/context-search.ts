import type { Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import { type ContextChangeError, FusionContextSearchError } from '../../../modules/context/errors.ts';
import type { ContextItem, IContextProvider } from '../../../modules/context/index.ts';
import { hasType } from '../../../modules/context/item.ts';
import { messageOf } from '../../../modules/core/errors.ts';
import type { RecentContext } from '../preferences/format.ts';
import { contextTile } from '../ui/tiles.ts';
import type { Message, Option, OptionGroup } from './combobox.ts';

const TYPING_PAUSE_MS = 150;
const MAX_RESULTS = 50;
const MAX_RECENT = 5;
const SIGNED_OUT = { title: 'Sign in to search contexts' };

/** Changes the context, or clears it. Gives the message to show if that did not happen. */
export async function attemptChange(change: Promise<unknown>): Promise<Message | undefined> {
  try {
    await change;
    return undefined;
  } catch (error) {
    const { reason, cause } = error as ContextChangeError;
    if (reason === 'superseded' || reason === 'disposed') return undefined;
    const declined = 'The change was declined. Finish or save your work, then try again.';
    return {
      title: 'The context was not changed',
      message: reason === 'vetoed' && !cause ? declined : messageOf(cause ?? error),
    };
  }
}

interface Listing {
  recent: readonly RecentContext[];
  /** Gets the change of context that an option has begun. */
  onChoose(change: Promise<unknown>): void;
}

/** Type-ahead over a context provider. Only the latest search counts, and the others are aborted. */
export class ContextSearch {
  readonly #context: IContextProvider;
  readonly #auth?: AppModules['auth'];
  readonly #onChange: () => void;
  /** While set, the results are those of an earlier search. */
  #busy = false;
  #failure?: Message;
  #text = '';
  #results: ContextItem[] = [];
  #timer?: ReturnType<typeof setTimeout>;
  #request?: Subscription;

  constructor({ context, auth }: AppModules, onChange: () => void) {
    this.#context = context;
    this.#auth = auth;
    this.#onChange = onChange;
  }

  /** A search that needs a token waits for the sign-in, and goes on after it. */
  get progress(): { busy: boolean; failure?: Message } {
    const waiting = this.#busy && this.#auth?.interactionRequired;
    return waiting ? { busy: false, failure: SIGNED_OUT } : { busy: this.#busy, failure: this.#failure };
  }

  search(typed: string): void {
    this.#abort();
    this.#text = typed.trim();
    this.#busy = true;
    if (this.#text) this.#timer = setTimeout(() => this.#ask(), TYPING_PAUSE_MS);
    else this.#ask();
    this.#onChange();
  }

  reset(): void {
    this.#abort();
    this.#text = '';
    this.#settle([]);
  }

  /** The recent contexts until something is typed, then the results. */
  groups(listing: Listing): [recent: OptionGroup, found: OptionGroup] {
    const context = this.#context;
    const recent = (this.#text ? [] : listing.recent)
      .map((entry) => ({ ...entry, type: { id: entry.type }, value: {} }))
      .filter((item) => hasType(item, context.contextTypes))
      .slice(0, MAX_RECENT);
    const found = this.#results.filter((item) => !recent.some(({ id }) => id === item.id));
    const option = (item: ContextItem, change: () => Promise<unknown>): Option => ({
      key: `context ${item.id}`,
      tile: contextTile(item),
      label: item.title || item.id,
      detail: item.subTitle,
      tag:
        item.isActive === false ? 'Inactive' : context.contextTypes.length === 1 ? undefined : item.type.id,
      current: item.id === context.currentContext?.id,
      choose: () => listing.onChoose(change()),
    });
    return [
      {
        label: 'Recent',
        options: recent.map((item) =>
          option(item, () => context.setCurrentContextByIdAsync(item.id, { resolve: true })),
        ),
      },
      {
        label: this.#text ? 'Results' : 'Suggestions',
        options: found.map((item) => ({
          ...option(item, () => context.setCurrentContextAsync(item, { resolve: true })),
          stale: this.#busy,
        })),
      },
    ];
  }

  #ask(): void {
    this.#request = this.#context.queryContext(this.#text).subscribe({
      next: (items) =>
        this.#settle([...new Map(items.slice(0, MAX_RESULTS).map((item) => [item.id, item])).values()]),
      error: (error: unknown) =>
        this.#settle(
          [],
          error instanceof FusionContextSearchError
            ? { title: error.title, message: error.description }
            : { title: 'Contexts could not be searched', message: messageOf(error) },
        ),
    });
  }

  #abort(): void {
    clearTimeout(this.#timer);
    this.#request?.unsubscribe();
  }

  #settle(results: ContextItem[], failure?: Message): void {
    this.#results = results;
    this.#failure = failure;
    this.#busy = false;
    this.#onChange();
  }
}
