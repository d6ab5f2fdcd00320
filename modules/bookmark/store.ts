import { BehaviorSubject } from 'rxjs';
import type { MaybePromise } from '../support/async.ts';
import { UserDataError } from '../user-data/errors.ts';
import { type Fields, isSameJson, refuseNewer } from '../user-data/format.ts';
import { keeperFinder } from '../user-data/service.ts';
import { Store } from '../user-data/store.ts';
import { isNameless, type StoreScope } from '../user-data/tenure-data.ts';
import { type BookmarkKeeper, bookmarksInBrowser, bookmarksInService } from './keepers.ts';
import { readBookmark } from './record.ts';
import type { Bookmark } from './types.ts';

/** Not `randomUUID`, which a page on plain http lacks. */
function newId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(12));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

type Request = (keeper: BookmarkKeeper) => MaybePromise<unknown>;

async function findIn(keeper: BookmarkKeeper, id: string): Promise<Bookmark | undefined> {
  try {
    return readBookmark(await keeper.get(id));
  } catch (error) {
    if ((error as UserDataError).reason === 'missing') return undefined;
    throw error;
  }
}

/** An account's saved views of all apps, by name. A change shows only once it is stored. */
export class BookmarkStore extends Store<readonly Bookmark[]> {
  /** The view that was last opened. */
  readonly current = new BehaviorSubject<Bookmark | null>(null);
  /** Counts the requests to open a view, so that the latest wins. */
  openings = 0;
  /** By app and name, the ids of new views whose saving has failed. They may have arrived all the same. */
  readonly #inDoubt = new Map<string, string>();
  readonly #findKeeper = keeperFinder(
    this.args,
    (service) => (this.#keeper = service ? bookmarksInService(service) : bookmarksInBrowser(this.args)),
  );
  #keeper?: BookmarkKeeper;

  constructor(args: StoreScope) {
    super(args, []);
  }

  get canShare(): boolean {
    return this.#keeper?.canShare ?? false;
  }

  /** Whether the views are gone when the page closes. */
  get lastsForPage(): boolean {
    return this.#keeper?.canShare === false && isNameless(this.args);
  }

  get(id: string): Promise<Bookmark> {
    return this.inTurn(async () => this.#takeIn(await (await this.#findKeeper()).get(id)));
  }

  create(fields: Fields): Promise<Bookmark> {
    const title = JSON.stringify([fields.appKey, fields.name]);
    const earlier = this.#inDoubt.get(title);
    let id = earlier ?? newId();
    this.#inDoubt.delete(title);
    const save: Request = async (keeper) => {
      const arrived = earlier && (await findIn(keeper, earlier));
      if (arrived && arrived.name === fields.name) return keeper.change(id, fields);
      if (arrived) id = newId();
      return keeper.create(id, fields);
    };
    return this.#write(save, (record) => this.#takeIn(record)).catch((error: unknown) => {
      this.#inDoubt.set(title, id);
      throw error;
    });
  }

  change(id: string, fields: Fields): Promise<Bookmark> {
    return this.#write(
      (keeper) => keeper.change(id, fields),
      (record) => this.#takeIn(record),
    );
  }

  setFavorite(id: string, isFavorite: boolean): Promise<Bookmark> {
    return this.#write(
      (keeper) => keeper.setFavorite(id, isFavorite),
      (record) => this.#takeIn(record),
    );
  }

  remove(id: string): Promise<void> {
    return this.#write(
      (keeper) => keeper.remove(id),
      () => {
        this.update({ data: this.#listWithout(id) });
        if (this.current.value?.id === id) this.current.next(null);
      },
    );
  }

  protected async synchronize(): Promise<void> {
    const records = await (await this.#findKeeper()).list();
    const data = this.#arrange(records.flatMap((record) => readBookmark(record) ?? []));
    this.update({ status: 'ready', loaded: true, error: undefined, data });
  }

  /** Sends a change in its turn, or at once if the page closes first. */
  #write<T>(request: Request, onAnswer: (answer: unknown) => T): Promise<T> {
    const send = async (): Promise<unknown> => request(await this.#findKeeper());
    let early: Promise<unknown> | undefined;
    const watch = this.args.page.subscribe((state) => {
      if (state === 'closing' && this.canShare) (early ??= send()).catch(() => {});
    });
    // If the page comes back, one of the two requests may have been refused because of the other.
    const answer = (): Promise<unknown> =>
      early ?? send().catch((error: unknown) => early ?? Promise.reject(error));
    return this.inTurn(async () => onAnswer(await answer())).finally(() => watch.unsubscribe());
  }

  /** Reads the record that the keeper has answered with, and brings the list in line with it. */
  #takeIn(record: unknown): Bookmark {
    refuseNewer(record);
    const bookmark = readBookmark(record);
    if (!bookmark) {
      throw new UserDataError(
        'missing',
        'What is stored is damaged: it lacks an "id", a "name" or an "appKey".',
      );
    }
    const listed = bookmark.isOwn || bookmark.isFavorite ? [bookmark] : [];
    this.update({ data: this.#arrange([...this.#listWithout(bookmark.id), ...listed]) });
    return structuredClone(bookmark);
  }

  #listWithout(id: string): Bookmark[] {
    return this.state.value.data.filter((bookmark) => bookmark.id !== id);
  }

  /** Sorts a new list. If nothing has changed, gives the old one. */
  #arrange(bookmarks: Bookmark[]): readonly Bookmark[] {
    const { data } = this.state.value;
    bookmarks.sort(
      (a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }) || +a.created - +b.created,
    );
    return isSameJson(bookmarks, data) ? data : bookmarks;
  }
}
