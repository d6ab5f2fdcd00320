import { html, nothing, type TemplateResult } from 'lit';
import { keyedList } from './keyed-list.ts';
import { STANDARD_MODULES } from '../../../modules/app/standard-modules.ts';
import type { InstanceRow } from '../record/snapshot.ts';
import type { Tone } from '../record/timeline.ts';
import { type Filter, matches, milliseconds, NO_MATCH, note, overriddenTag, table, tag } from './parts.ts';

const HEADINGS = ['Instance', 'State', 'Start-up', 'Context', 'Accepts', 'Status', 'Holds open', 'Modules'];

const TONES: Record<string, Tone> = {
  ready: 'good',
  synced: 'good',
  local: 'warning',
  error: 'bad',
  incompatible: 'bad',
};

function holdings(open: InstanceRow['open']): string {
  const counts = Object.entries(open ?? {}).filter(([, count]) => count > 0);
  return counts.map(([name, count]) => `${count} ${count === 1 ? name.slice(0, -1) : name}`).join(', ');
}

const addedTo = (modules: InstanceRow['modules']): string[] =>
  [...(modules?.own ?? []), ...(modules?.inherited ?? [])].filter((name) => !STANDARD_MODULES.includes(name));

function renderModules({ own, inherited }: NonNullable<InstanceRow['modules']>): TemplateResult {
  const standard = own.filter((name) => STANDARD_MODULES.includes(name));
  const added = own.filter((name) => !STANDARD_MODULES.includes(name));
  return html`
    ${added.length > 0 ? html`<div>${added.join(', ')}</div>` : nothing}
    ${inherited.length > 0 ? html`<div><span class="muted">Inherits</span> ${inherited.join(', ')}</div>` : nothing}
    <details class="muted"><summary>${standard.length} standard</summary>${standard.join(', ')}</details>`;
}

function renderRow(row: InstanceRow, onTrace: (name: string) => void): TemplateResult {
  const { name, depth, version, overridden, state, startupTime, context, open, modules, problem } = row;
  const indent = Array.from({ length: depth }, () => html`<i class="indent"></i>`);
  return html`
    <tr class=${problem ? 'troubled' : ''}>
      <th scope="row">
        <div class="branch">
          ${indent}
          <button class="link" title="Show its timeline" @click=${() => onTrace(name)}>${name}</button>
          <span class="muted">${version}</span> ${overriddenTag(overridden)}
          <span class="unseen">level ${depth + 1}</span>
        </div>
      </th>
      <td>${tag(state, TONES[state])}</td>
      <td class="muted figure">${milliseconds(startupTime)}</td>
      <td>${context?.title} <span class="muted">${context?.type}</span></td>
      <td class="muted" data-label=${context ? 'accepts' : nothing}>${context?.accepts}</td>
      <td>${context ? tag(context.status, TONES[context.status]) : nothing}</td>
      <td class="muted">${holdings(open)}</td>
      <td class="modules">${modules ? renderModules(modules) : nothing}</td>
    </tr>
    ${
      problem
        ? html`<tr class="why"><td colspan=${HEADINGS.length}><div class="branch">${indent}<p>${problem}</p></div></td></tr>`
        : nothing
    }`;
}

export function renderInstances(
  all: InstanceRow[],
  filter: Filter,
  onTrace: (name: string) => void,
): TemplateResult {
  const shown = all.filter(
    ({ name, state, context, modules, problem, overridden }) =>
      (!filter.problemsOnly || problem) &&
      matches(
        filter,
        name,
        state,
        context?.title,
        context?.status,
        problem,
        overridden && 'overridden',
        ...addedTo(modules),
      ),
  );
  if (shown.length === 0) return note(NO_MATCH);
  const rows = keyedList(shown.map((row) => [row.name, renderRow(row, onTrace)]));
  return table('Instances', HEADINGS, rows);
}
