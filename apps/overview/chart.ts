import { html, svg, type TemplateResult } from 'lit';
import { type MonthlySpending, money } from './summary.ts';

const monthName = (month: string, year?: 'numeric'): string =>
  new Date(month).toLocaleDateString('en', { month: 'short', year, timeZone: 'UTC' });

/** Round amounts from zero up to one that is at least `highest`. */
function ticksFor(highest: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(highest / 4));
  const step = Math.ceil(highest / 4 / unit) * unit;
  return Array.from({ length: Math.ceil(highest / step) + 1 }, (_, index) => index * step);
}

/** Drawn in percentages, with no viewBox, so that it fills any width and its text keeps its size. */
export function spendingChart(months: MonthlySpending[]): TemplateResult {
  const ticks = ticksFor(Math.max(1, ...months.flatMap(({ planned, actual }) => [planned, actual])));
  const x = (slots: number): string => `${(slots / months.length) * 100}%`;
  const height = (amount: number): string => `${(amount / Math.max(...ticks)) * 100}%`;
  const y = (amount: number): string => height(Math.max(...ticks) - amount);
  const over = months.filter(({ planned, actual }) => actual > planned).length;

  return html`
    <svg role="img" aria-label="Bar chart. Spending was over plan in ${over} of ${months.length} months.">
      ${ticks.map(
        (tick) => svg`
          <line x2="100%" y1=${y(tick)} y2=${y(tick)} />
          <text x="-8" y=${y(tick)} dy="4" text-anchor="end">${money(tick)}</text>`,
      )}
      ${months.map(
        ({ month, planned, actual }, slot) => svg`
          <g>
            <title>${monthName(month, 'numeric')}: ${money(actual)} spent, ${money(planned)} planned</title>
            <rect class="planned" x=${x(slot + 0.16)} y=${y(planned)} width=${x(0.32)} height=${height(planned)} rx="2" />
            <rect class="actual" x=${x(slot + 0.52)} y=${y(actual)} width=${x(0.32)} height=${height(actual)} rx="2" />
            <text class="month" x=${x(slot + 0.5)} y="100%" dy="20" text-anchor="middle">${monthName(month)}</text>
          </g>`,
      )}
    </svg>
    <details>
      <summary>Show as a table</summary>
      <table>
        <tr><th>Month</th><th>Planned</th><th>Spent</th></tr>
        ${months.map(
          ({ month, planned, actual }) => html`
            <tr>
              <th scope="row">${monthName(month, 'numeric')}</th>
              <td>${money(planned)}</td>
              <td>${money(actual)}</td>
            </tr>`,
        )}
      </table>
    </details>
  `;
}
