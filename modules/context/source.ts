import { Observable } from 'rxjs';
import { firstOf } from '../support/async.ts';
import { hashKey } from '../support/hash-key.ts';
import { LruMap } from '../support/lru-map.ts';
import { type Job, sendWithSignal, SharedRequests } from '../support/shared-requests.ts';
import { listEntries } from '../documents/json-document.ts';
import { isItem } from './item.ts';
import type { ContextClient, ContextItem, ContextLookup, RelatedContextParameters } from './types.ts';

const MAX_ENTRIES = 1000;
/** A request that takes longer than this is not joined any more, so that trying again can succeed. */
const JOIN_MS = 30_000;

interface LookupJob extends Job<unknown> {
  joinableUntil: number;
}

export type Source = Pick<ContextSource, 'get' | 'query' | 'related'>;

/** A client behind a cache. Children share their parent's, so equal look-ups make one request. */
export class ContextSource {
  readonly #client: ContextClient<never>;
  readonly #expire: number;
  readonly #requests = new SharedRequests<unknown, LookupJob>();
  readonly #answers: LruMap<{ answer: unknown; expires: number }> = new LruMap(
    (key) => this.#answers.delete(key),
    MAX_ENTRIES,
  );

  constructor(client: ContextClient<never>, expire = 60_000) {
    this.#client = client;
    this.#expire = expire;
  }

  get(id: string): Observable<ContextItem> {
    return this.#share('get', this.#client.get, { id }, id, (answer) => {
      if (isItem(answer)) return answer;
      throw new Error(`No context item has the id "${id}".`);
    });
  }

  query(parameters: unknown): Observable<ContextItem[]> {
    return this.#share('query', this.#client.query, parameters as never, parameters, toList);
  }

  related(args: RelatedContextParameters): Observable<ContextItem[]> {
    const { item, filter } = args;
    const lookup = this.#client.related ?? (() => this.#client.resolve?.(item, filter) ?? []);
    const type = filter?.type?.map((name) => name.toLowerCase()).sort();
    return this.#share('related', lookup, args, [item.type.id, item.id, { ...filter, type }], toList);
  }

  #share<TArgs, TResult>(
    kind: string,
    lookup: ContextLookup<TArgs, unknown>,
    args: TArgs,
    identity: unknown,
    check: (answer: unknown) => TResult,
  ): Observable<TResult> {
    return new Observable((subscriber) => {
      const options = typeof lookup === 'function' ? { client: { fn: lookup.bind(this.#client) } } : lookup;
      const key = kind + hashKey(options.key?.(args) ?? identity);
      const onReply = (answer: unknown): void => {
        // A copy of a list, so that a caller who sorts or shifts it spoils nobody else's.
        subscriber.next((Array.isArray(answer) ? [...answer] : answer) as TResult);
        subscriber.complete();
      };
      const now = Date.now();
      const known = this.#answers.get(key);
      // A cached answer also comes after the subscription has returned, so that callers meet one order of events.
      if (known && known.expires > now) return void Promise.resolve(known.answer).then(onReply);

      const underWay = this.#requests.get(key);
      if (underWay && underWay.joinableUntil <= now) this.#requests.withdraw(key);
      const expire = options.expire ?? this.#expire;
      const job: LookupJob = {
        joinableUntil: now + JOIN_MS,
        send: sendWithSignal(async (signal) => check(await firstOf(options.client.fn(args, signal), signal))),
        store: (answer) => this.#answers.set(key, { answer, expires: Date.now() + expire }),
      };
      return this.#requests.join(key, job, { onReply, onError: (error) => subscriber.error(error) });
    });
  }
}

function toList(answer: unknown): ContextItem[] {
  if (isItem(answer)) return [answer];
  const entries = listEntries(answer, 'The answer of the context client', { maxEntries: Infinity });
  // Other entries stay as they are, since an app's filter may yet make items of them.
  return entries.filter((entry) => entry != null) as ContextItem[];
}
