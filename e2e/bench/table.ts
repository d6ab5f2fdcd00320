import type { Probe, Row } from './rows.ts';
import type { Sample } from './stage.ts';

const HEADINGS = ['Name', 'Work', 'Portico', 'Peer', 'Ratio', 'Target', 'Result'];

const rounded = (value: number, digits = 3) =>
  value.toLocaleString('en', { maximumSignificantDigits: digits });

function withUnit(value: number, unit: Row['unit']) {
  if (unit === 'bytes') return value < 1e6 ? `${rounded(value / 1e3)} kB` : `${rounded(value / 1e6)} MB`;
  if (unit === 'ms') return value < 1 ? `${rounded(value * 1e3)} µs` : `${rounded(value)} ms`;
  return String(value);
}

function verdictOf(
  target: Row['target'],
  unit: Row['unit'],
  { value, ratio }: { value: number; ratio: number },
) {
  if (!target) return ['', ''];
  const met = 'ratio' in target ? ratio <= target.ratio : value <= target.value;
  return [
    `≤ ${'ratio' in target ? `${target.ratio}×` : withUnit(target.value, unit)}`,
    met ? 'met' : '**missed**',
  ];
}

function cellsOf(
  { name, work, unit, portico, peer, others = {}, target }: Row,
  medianOf: (probe: Probe) => Sample,
) {
  const describe = (label: string, probe: Probe, times = 1) => {
    const { value, lost } = medianOf(probe);
    return `${label}: ${withUnit(value * times, unit)}${lost ? `, loses ${lost.toLocaleString('en')}` : ''}`;
  };
  const { value } = medianOf(portico);
  const ratio = peer ? value / (medianOf(peer.probe).value * (peer.times ?? 1)) : Number.NaN;
  const asides = Object.entries(others).map(([label, probe]) => describe(label, probe));
  return [
    `\`${name}\``,
    work,
    withUnit(value, unit),
    peer
      ? describe(peer.label, peer.probe, peer.times) + (asides.length ? ` (${asides.join('; ')})` : '')
      : '',
    peer ? `${rounded(ratio, ratio < 0.1 ? 2 : 3)}×` : '',
    ...verdictOf(target, unit, { value, ratio }),
  ];
}

/** Markdown, padded so that it also reads in a terminal. */
export function formatTable(rows: Row[], medianOf: (probe: Probe) => Sample) {
  const body = rows.map((row) => cellsOf(row, medianOf));
  const widths = HEADINGS.map((heading, column) =>
    Math.max(heading.length, ...body.map((cells) => cells[column]?.length ?? 0)),
  );
  return [HEADINGS, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n');
}
