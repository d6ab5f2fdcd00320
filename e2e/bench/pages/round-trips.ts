import type { Download } from '../server.ts';
import type { Sample } from '../stage.ts';

/** Milliseconds by which each response is held back, so that a request which waits for another shows. */
export const LATENCY_MS = 100;
const MS_PER_COLUMN = 20;

/** Numbers each download by the longest chain that ends with it, where a link starts after the last has ended. */
function withTrips(downloads: Download[]) {
  const numbered: (Download & { trip: number })[] = [];
  for (const download of downloads.toSorted((a, b) => a.start - b.start)) {
    const before = numbered.filter(({ end }) => end <= download.start);
    numbered.push({ ...download, trip: 1 + Math.max(0, ...before.map(({ trip }) => trip)) });
  }
  return numbered;
}

function drawBar({ start, end }: Omit<Download, 'path'>) {
  const [from, to] = [Math.round(start / MS_PER_COLUMN), Math.round(end / MS_PER_COLUMN)];
  return `${' '.repeat(from)}${'█'.repeat(Math.max(1, to - from))} ${end.toFixed(0)} ms`;
}

/** The sequential round trips among the downloads that had ended when the page was `rendered`. */
export function roundTrips(downloads: Download[], rendered: number): Sample {
  // The browser asks for the tab's icon when it likes, and nothing waits for it.
  const trips = withTrips(downloads.filter(({ path, end }) => end <= rendered && path !== '/favicon.svg'));
  const lines = [...trips, { trip: '', path: 'First render', start: rendered, end: rendered }].map(
    ({ trip, path, ...span }) =>
      `${String(trip).padStart(2)} ${path.slice(0, 44).padEnd(44)} ${drawBar(span)}`,
  );
  return { value: Math.max(...trips.map(({ trip }) => trip)), waterfall: lines.join('\n') };
}
