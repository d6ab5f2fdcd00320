import { Observable } from 'rxjs';
import { abortable, firstOf } from '../support/async.ts';
import { type Moment, now } from '../support/clock.ts';
import { hashKey } from '../support/hash-key.ts';
import { isYounger } from '../support/is-younger.ts';
import { LruMap } from '../support/lru-map.ts';
import { type Job, sendWithSignal, SharedRequests } from '../support/shared-requests.ts';
import { listEntries } from '../documents/json-document.ts';
import { isItem } from './item.ts';
import type { ContextClient, ContextItem, ContextLookup, RelatedContextParameters } from './types.ts';

const MAX_ENTRIES = 1000;
/** A request that takes longer than this is not joined any more, so that trying again can succeed. */
const JOIN_MS = 30_000;

interface LookupJob extends Job<unknown> {
  began: Moment;
}

export type Source = Pick<ContextSource, 'get' | 'query' | 'related'>;

/** A client behind a cache. Children share their parent's, so equal look-ups make one request. */
export class ContextSource {
  readonly #client: ContextClient<never>;
  readonly #expire: number;
  readonly #accountLeft?: AbortSignal;
  readonly #requests = new SharedRequests<unknown, LookupJob>();
  readonly #answers: LruMap<{ answer: unknown; stored: Moment }> = new LruMap(
    (key) => this.#answers.delete(key),
    MAX_ENTRIES,
  );

  constructor(client: ContextClient<never>, expire = 60_000, accountLeft?: AbortSignal) {
    this.#client = client;
    this.#expire = expire;
    this.#accountLeft = accountLeft;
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
      const left = this.#accountLeft;
      const onReply = (answer: unknown): void => {
        if (left?.aborted) return subscriber.error(left.reason);
        // A copy of a list, so that a caller who sorts or shifts it spoils nobody else's.
        subscriber.next((Array.isArray(answer) ? [...answer] : answer) as TResult);
        subscriber.complete();
      };
      const expire = options.expire ?? this.#expire;
      const known = this.#answers.get(key);
      // A cached answer also comes after the subscription has returned, so that callers meet one order of events.
      if (known && isYounger(known.stored, expire)) return void Promise.resolve(known.answer).then(onReply);

      const underWay = this.#requests.get(key);
      if (underWay && !isYounger(underWay.began, JOIN_MS)) this.#requests.withdraw(key);
      const job: LookupJob = {
        began: now(),
        send: sendWithSignal(async (unwanted) => {
          const signal = AbortSignal.any([unwanted, left ?? unwanted]);
          return check(await abortable(firstOf(options.client.fn(args, signal), signal), signal));
        }),
        store: (answer) => this.#answers.set(key, { answer, stored: now() }),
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
