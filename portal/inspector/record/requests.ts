import type { HttpActivity, HttpFailure } from '../../../modules/http/provider.ts';
import { readOverrides } from '../../runtime/overrides/stored-overrides.ts';
import type { PastFailure } from '../../runtime/root/recent-failures.ts';
import { History } from './history.ts';
import { redact, redactError, redactUrl } from './redact.ts';
import type { Actor, Roster } from './roster.ts';
import type { Tone } from './timeline.ts';

export interface RequestEntry {
  id: number;
  time: number;
  by: Actor;
  client: string;
  method: string;
  url: string;
  scopes: string;
  stream: boolean;
  /** Whether it went to the address of a service override. */
  overridden: boolean;
  /** The HTTP status, or a word for a call that has none. */
  status: string;
  tone?: Tone;
  duration?: number;
  error?: string;
}

type Call = Omit<HttpFailure, 'provider'>;

function isBelow(url: string, base: string | undefined): boolean {
  return !!base && URL.canParse(base, location.href) && url.startsWith(new URL(base, location.href).href);
}

function outcomeOf({ url, status, error }: Call): Pick<RequestEntry, 'status' | 'tone' | 'error'> {
  const aborted = (error as Error | undefined)?.name === 'AbortError';
  if (error !== undefined && !aborted) {
    const text = redactError(error).replace(`${redactUrl(url)} answered`, 'The server answered');
    return { status: String(status ?? 'failed'), tone: 'bad', error: text };
  }
  if (aborted || status === undefined) return { status: 'aborted' };
  return { status: String(status), tone: status < 400 ? 'good' : 'bad' };
}

/** The calls of the whole tree, as text. */
export class Requests extends History<RequestEntry> {
  readonly #roster: Roster;
  /** It counts down, since the tree's own numbers count up. */
  #lastPastId = 0;

  constructor(roster: Roster) {
    super();
    this.#roster = roster;
  }

  note(activity: HttpActivity): void {
    const { id, phase, provider, kind, duration } = activity;
    if (phase === 'end') {
      // The entry is gone if the history has been cleared, or has overflowed, since the call began.
      const entry = this.get(id);
      if (entry) Object.assign(entry, outcomeOf(activity), { duration });
      return;
    }
    const status = kind === 'stream' ? 'open' : 'pending';
    this.add({
      ...this.#describe(activity),
      id,
      time: Date.now(),
      by: this.#roster.actorOf(provider),
      status,
    });
  }

  /** A call that failed before the panel opened. */
  notePast(failure: PastFailure): void {
    const by = this.#roster.actorOf(failure.provider.deref() ?? {});
    this.add({
      ...this.#describe(failure),
      ...outcomeOf(failure),
      id: --this.#lastPastId,
      time: failure.time,
      by,
    });
  }

  #describe({
    client,
    method,
    url,
    scopes,
    kind,
  }: Call): Omit<RequestEntry, 'id' | 'time' | 'by' | 'status'> {
    return {
      client: !client || client.includes('/') ? 'ad hoc' : redact(client),
      method,
      url: redactUrl(url),
      scopes: redact(scopes.join(' ')),
      stream: kind === 'stream',
      overridden: readOverrides(this.#roster.root).some(
        (override) => override.kind === 'service' && isBelow(url, override.url),
      ),
    };
  }
}
