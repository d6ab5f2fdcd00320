import { type Permit, STATUSES } from '../data/permits.ts';
import type { Facility } from '../data/portfolio.ts';
import { escapeHtml } from '../http/escape-html.ts';

export const MOST_PRECAUTIONS = 2000;

export interface Page {
  title: string;
  /** Markup. */
  content: string;
  facility?: Facility;
}

export interface Filter {
  words: string;
  status: string;
}

/** The first line of the head is all that joining a portal needs. */
export function documentOf({ title, content, facility }: Page, portal: string): string {
  const elsewhere =
    facility &&
    `<p id="elsewhere" class="card note" data-facility="${facility.id}" hidden>
<span>This page is for ${escapeHtml(facility.title)}, but you have chosen <strong></strong>.</span>
<button>Switch to this facility</button></p>`;
  return `<!doctype html>
<html lang="en">
<head>
<script src="${portal}/frame.js"></script>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="permits.css">
<script type="module" src="permits.js"></script>
</head>
<body>
<main>
${elsewhere ?? ''}
${content}
</main>
</body>
</html>`;
}

const factsOf = ({ id, kind, area }: Permit): string => `${id} · ${kind} · ${area}`;
const badgeOf = ({ status }: Permit): string => `<span class="badge ${status}">${STATUSES[status]}</span>`;

function optionsOf(labels: Record<string, string>, chosen: string): string {
  return Object.entries(labels)
    .map(
      ([value, label]) => `<option value="${value}"${value === chosen ? ' selected' : ''}>${label}</option>`,
    )
    .join('');
}

function rowOf(permit: Permit): string {
  const link = `<a href="${permit.id}">${escapeHtml(permit.title)}</a>`;
  return `<li><p>${link} <small>${factsOf(permit)}</small></p> ${badgeOf(permit)}</li>`;
}

export function listPage(facility: Facility, permits: Permit[], { words, status }: Filter): Page {
  const list = `<ul class="card" aria-label="Permits">${permits.map(rowOf).join('\n')}</ul>`;
  const content = `
<header><div><h1>Permits</h1><p>${escapeHtml(facility.title)} · Fictional data</p></div></header>
<form class="filters" role="search">
<input type="hidden" name="facility" value="${facility.id}">
<input type="search" name="words" value="${escapeHtml(words)}" aria-label="Search permits" placeholder="Search permits">
<select name="status" aria-label="Status">${optionsOf({ '': 'Any status', ...STATUSES }, status)}</select>
<button>Filter</button>
</form>
${permits.length > 0 ? list : '<p class="card empty">No permit matches the filter.</p>'}`;
  return { title: 'Permits', content, facility };
}

export function permitPage(permit: Permit, isJustSaved: boolean): Page {
  const { id, facility, title, status, precautions } = permit;
  const content = `
<a class="back" href="./?facility=${facility.id}">← All permits</a>
<header><div><h1>${escapeHtml(title)}</h1><p>${factsOf(permit)}</p></div> ${badgeOf(permit)}</header>
<form id="permit" class="card" method="post">
<label>Status <select name="status">${optionsOf(STATUSES, status)}</select></label>
<label>Precautions <textarea name="precautions" rows="4" maxlength="${MOST_PRECAUTIONS}">
${escapeHtml(precautions)}</textarea></label>
<p class="actions"><button class="primary">Save</button> <button type="reset">Undo changes</button>
${isJustSaved ? `<small id="saved">${id} saved</small>` : ''}</p>
</form>`;
  return { title: `${id} · Permits`, content, facility };
}

export function problemPage(message: string): Page {
  return { title: 'Permits', content: `<h1>Permits</h1><p class="card empty">${escapeHtml(message)}</p>` };
}
