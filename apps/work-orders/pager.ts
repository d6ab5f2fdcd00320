import { html, nothing, type TemplateResult } from 'lit';
import type { OrdersPage } from './types.ts';

export function pager(
  { page, pages, total }: OrdersPage,
  isLoading: boolean,
  onPage: (page: number) => void,
): TemplateResult | typeof nothing {
  if (pages < 2) return nothing;
  const step = (label: string, to: number): TemplateResult => {
    const exists = to >= 1 && to <= pages;
    // A button that became `disabled` on the last page would lose the focus.
    return html`<button aria-disabled=${!exists} @click=${() => exists && onPage(to)}>${label}</button>`;
  };
  return html`
    <nav class="pager" aria-label="Pages of orders">
      <p aria-live="polite">${isLoading ? 'Loading…' : `Page ${page} of ${pages} · ${total} orders`}</p>
      ${step('Previous', page - 1)} ${step('Next', page + 1)}
    </nav>
  `;
}
