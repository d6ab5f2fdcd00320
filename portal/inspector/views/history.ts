import { html, nothing, type TemplateResult } from 'lit';
import { keyedList } from './keyed-list.ts';
import { HISTORY_LIMIT, type History } from '../record/history.ts';
import type { RequestEntry } from '../record/requests.ts';
import type { TimelineEntry } from '../record/timeline.ts';
import {
  clock,
  type Filter,
  isProblem,
  matches,
  milliseconds,
  NO_MATCH,
  note,
  overriddenTag,
  table,
  tag,
} from './parts.ts';

interface Listing<TEntry> {
  name: string;
  headings: string[];
  /** Shown while there are no entries. */
  invitation: string;
  isProblem(entry: TEntry): boolean;
  searchable(entry: TEntry): (string | false | undefined)[];
  row(entry: TEntry): TemplateResult;
}

const verdictOf = ({ verdict }: TimelineEntry): string =>
  [verdict?.word, verdict?.by?.name].filter(Boolean).join(' ');

const pathOf = ({ path }: TimelineEntry): string => path.map(({ name }) => name).join(' → ');

export const TIMELINE: Listing<TimelineEntry> = {
  name: 'Timeline',
  headings: ['Time', 'Event', 'What happened', 'Path', 'Outcome'],
  invitation: 'Recording. Change the context or use an app, and each event shows here with its path.',
  isProblem: ({ verdict }) => isProblem(verdict?.tone),
  searchable: (entry) => [entry.type, entry.text, pathOf(entry), verdictOf(entry)],
  row: (entry) => html`
    <tr class=${entry.verdict?.tone === 'bad' ? 'troubled' : ''}>
      <td class="muted figure time">${clock(entry.time)}</td>
      <td class="code whole">${entry.type}</td>
      <td class="wide">${entry.text}</td>
      <td>${pathOf(entry)}</td>
      <td>${entry.verdict ? tag(verdictOf(entry), entry.verdict.tone) : nothing}</td>
    </tr>`,
};

export const REQUESTS: Listing<RequestEntry> = {
  name: 'Requests',
  headings: ['Time', 'Status', 'Instance', 'Client', 'Request', 'Scopes', 'Took'],
  invitation: 'Recording. Calls that start from now on show here.',
  isProblem: ({ tone }) => isProblem(tone),
  searchable: ({ status, by, client, method, url, scopes, error, stream, overridden }) => [
    ...[status, by.name, client, method, url, scopes, error],
    stream && 'stream',
    overridden && 'overridden',
  ],
  row: (entry) => html`
    <tr class=${entry.tone === 'bad' ? 'troubled' : ''}>
      <td class="muted figure time">${clock(entry.time)}</td>
      <td>${tag(entry.status, entry.tone)}</td>
      <td class="whole">${entry.by.name}</td>
      <td data-label="client">${entry.client}</td>
      <td class="wide">
        <span class="code"><b>${entry.method}</b> ${entry.url}</span>
        ${entry.stream ? tag('stream') : nothing} ${overriddenTag(entry.overridden)}
        ${entry.error ? html`<p class="bad">${entry.error}</p>` : nothing}
      </td>
      <td class="muted code" data-label="scopes">${entry.scopes || 'none'}</td>
      <td class="muted figure">${milliseconds(entry.duration)}</td>
    </tr>`,
};

export function renderHistory<TEntry extends { id: number }>(
  listing: Listing<TEntry>,
  history: History<TEntry>,
  filter: Filter,
): TemplateResult {
  const all = history.newestFirst;
  const shown = all.filter(
    (entry) =>
      (!filter.problemsOnly || listing.isProblem(entry)) && matches(filter, ...listing.searchable(entry)),
  );
  if (shown.length === 0) return note(all.length === 0 ? listing.invitation : NO_MATCH);
  const rows = keyedList(shown.map((entry) => [entry.id, listing.row(entry)]));
  return html`
    ${table(listing.name, listing.headings, rows)}
    ${history.overflowed ? note(`Only the latest ${HISTORY_LIMIT} are kept.`) : nothing}`;
}
