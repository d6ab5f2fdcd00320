import type { Page } from 'playwright-core';
import type { SampleApp } from '../bundles.ts';
import { withSite } from '../server.ts';
import { DEEP_LINK, PROJECT, samplePortal } from './sample-portal.ts';

const LATENCY_MS = 100;
const MS_PER_COLUMN = 20;

interface Download {
  path: string;
  start: number;
  end: number;
}

/** Runs in the page on each frame. Gives the time once the text shows in an app's heading or paragraph. */
function timeOfRender(text: string) {
  const roots: ParentNode[] = [document];
  for (const root of roots) {
    for (const element of root.querySelectorAll('*')) {
      if (!element.shadowRoot) continue;
      const isApp = 'env' in element && element.checkVisibility();
      if (isApp && element.shadowRoot.textContent?.includes(text)) return performance.now();
      roots.push(element.shadowRoot);
    }
  }
  return false;
}

/** Runs in the page. */
function downloadsUntil(time: number): Download[] {
  const entries = [
    ...performance.getEntriesByType('navigation'),
    ...performance.getEntriesByType('resource'),
  ];
  return (entries as PerformanceResourceTiming[])
    .filter(({ responseEnd }) => responseEnd <= time)
    .map(({ name, startTime, responseEnd }) => ({
      path: new URL(name).pathname,
      start: startTime,
      end: responseEnd,
    }));
}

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

/** The sequential round trips from a link, with an empty cache, until the app shows the link's context. */
export function deepLink(page: Page, app: SampleApp) {
  return withSite({ ...samplePortal(app), latency: LATENCY_MS }, async (origin) => {
    await page.goto(origin + DEEP_LINK, { waitUntil: 'commit' });
    const rendered = (await (await page.waitForFunction(timeOfRender, PROJECT.title)).jsonValue()) as number;
    // The browser asks for the tab's icon when it likes, and nothing waits for it.
    const downloads = (await page.evaluate(downloadsUntil, rendered)).filter(
      ({ path }) => path !== '/favicon.svg',
    );
    const trips = withTrips(downloads);
    const lines = [...trips, { trip: ' ', path: 'First render', start: rendered, end: rendered }].map(
      ({ trip, path, ...span }) => `${trip} ${path.padEnd(40)} ${drawBar(span)}`,
    );
    return { value: Math.max(...trips.map(({ trip }) => trip)), waterfall: lines.join('\n') };
  });
}
