import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { listEntries, parseJsonDocument } from '../../../modules/documents/json-document.ts';
import { anyText, listOf, object } from '../../../modules/documents/schema.ts';
import { isValid, validate } from '../../../modules/documents/validate.ts';
import { isRecord } from '../../../modules/support/is-record.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { FEEDS, feedPath, historyPath } from './layout.ts';
import { encode, readRecord, type StoreRecord, updateRecord } from './records.ts';
import type { Store } from './stores/store.ts';

/** An app's manifest as a channel's feed lists it, with relative URLs. */
export type Entry = AppManifest & { releasedAt?: string };

/** One step in an app's history on a channel. */
export interface Change {
  id: string;
  at: string;
  action: 'publish' | 'promote' | 'rollback' | 'withdraw';
  appKey: string;
  /** What was live from then on. A withdrawal has none. */
  entry?: Entry;
}

/** An app on a channel: what is live, and how it got there, oldest first. */
export interface Standing {
  live?: Entry;
  history: Change[];
}

export interface Outcome {
  before?: Entry;
  after?: Entry;
  changed: boolean;
}

interface Feed {
  source: string;
  /** As they are in the file, so that those which no command wrote are kept too. */
  entries: unknown[];
  lastChange?: Change;
}

const entrySchema = object({ appKey: anyText, build: object({ version: anyText }, ['version']) }, [
  'appKey',
  'build',
]);

const changeSchema = object(
  { id: anyText, at: anyText, action: anyText, appKey: anyText, entry: entrySchema },
  ['id', 'at', 'action', 'appKey'],
);

function feedIn({ content = [], source }: StoreRecord): Feed {
  const entries = listEntries(content, source, { maxEntries: Number.POSITIVE_INFINITY });
  const given = isRecord(content) ? content.lastChange : undefined;
  const lastChange = given
    ? validate<Change>(changeSchema, given, { source, path: 'lastChange' })
    : undefined;
  return { source, entries, lastChange };
}

function changesIn({ content = { changes: [] }, source }: StoreRecord): Change[] {
  const schema = object({ changes: listOf(changeSchema) }, ['changes']);
  return validate<{ changes: Change[] }>(schema, content, { source }).changes;
}

const isOf = (appKey: string, entry: unknown): boolean => isRecord(entry) && entry.appKey === appKey;

/** A faulty entry is not live: a portal leaves it out. */
const isSound = (entry: unknown): entry is Entry => isValid(entrySchema, entry);

/** Whether a portal would see no difference. */
function isSame(a: Entry | undefined, b: Entry | undefined): boolean {
  const plain = (entry?: Entry): unknown => JSON.parse(JSON.stringify({ ...entry, releasedAt: undefined }));
  return isDeepStrictEqual(plain(a), plain(b));
}

/** A portal refuses the whole of a feed that is over its limits, so no release may take it there. */
function refuseOversized(bytes: Uint8Array, source: string): void {
  try {
    listEntries(parseJsonDocument(bytes, 'it'), 'it');
  } catch (cause) {
    throw new Error(
      `${source} was left as it is, since portals would refuse it with this release. Make the manifest and its ` +
        `config smaller, or use a second channel. A portal would say: ${messageOf(cause)}`,
      { cause },
    );
  }
}

/**
 * A feed and its history. One conditional write of the feed makes a release, and the feed carries the record of
 * that change. The next writer copies the record to the app's history before it replaces the feed. So the history
 * agrees with what was live, wherever a command is cut short.
 */
export class Channel {
  readonly name: string;
  readonly store: Store;
  readonly path: string;

  constructor(store: Store, name: string) {
    this.name = name;
    this.store = store;
    this.path = feedPath(name);
  }

  static async allIn(store: Store): Promise<Channel[]> {
    const names = (await store.list(FEEDS)).flatMap((path) => /^(\w[\w.+-]*)\.json$/.exec(path)?.[1] ?? []);
    return names.sort().map((name) => new Channel(store, name));
  }

  async entries(): Promise<Entry[]> {
    return feedIn(await readRecord(this.store, this.path)).entries.filter(isSound);
  }

  async standingOf(appKey: string): Promise<Standing> {
    return this.#standing(feedIn(await readRecord(this.store, this.path)), appKey);
  }

  /**
   * Makes live the entry that `decide` gives, or withdraws the app if it gives none. `decide` runs again whenever
   * another release gets in first.
   */
  async change(
    appKey: string,
    action: Change['action'],
    decide: (standing: Standing) => Entry | undefined | Promise<Entry | undefined>,
  ): Promise<Outcome> {
    const id = randomUUID();
    let outcome: Outcome = { changed: false };
    await updateRecord(this.store, this.path, async (record) => {
      const feed = feedIn(record);
      const standing = await this.#standing(feed, appKey);
      // If the answer to our write was lost, the store's client sends it again and is refused, although the
      // first one worked. The change is then in the history already.
      if (standing.history.some((change) => change.id === id)) return undefined;

      const [before, after] = [standing.live, await decide(standing)];
      outcome = { before, after, changed: !isSame(before, after) };
      if (!outcome.changed) return undefined;

      const at = new Date().toISOString();
      const entry = after && { ...after, releasedAt: at };
      const value = feed.entries.filter((other) => !isOf(appKey, other));
      const place = feed.entries.findIndex((other) => isOf(appKey, other));
      if (entry) value.splice(place < 0 ? value.length : place, 0, entry);
      const bytes = encode({ value, lastChange: { id, at, action, appKey, entry } satisfies Change });
      if (entry) refuseOversized(bytes, feed.source);
      if (feed.lastChange) await this.#archive(feed.lastChange);
      return bytes;
    });
    return outcome;
  }

  async #standing({ entries, lastChange }: Feed, appKey: string): Promise<Standing> {
    const archived = changesIn(await readRecord(this.store, historyPath(this.name, appKey)));
    // Keys that differ only in case share a file on some systems.
    const history = archived.filter((change) => change.appKey === appKey);
    if (lastChange?.appKey === appKey && !history.some(({ id }) => id === lastChange.id)) {
      history.push(lastChange);
    }
    return { live: entries.filter((entry) => isOf(appKey, entry)).find(isSound), history };
  }

  #archive(change: Change): Promise<void> {
    return updateRecord(this.store, historyPath(this.name, change.appKey), (record) => {
      const changes = changesIn(record);
      return changes.some(({ id }) => id === change.id)
        ? undefined
        : encode({ changes: [...changes, change] });
    });
  }
}
