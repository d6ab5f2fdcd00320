import type { Page } from 'playwright-core';
import type { SampleApp } from '../bundles.ts';
import { type Download, withSite } from '../server.ts';
import { LATENCY_MS, roundTrips } from './round-trips.ts';
import { DEEP_LINK, PROJECT, samplePortal } from './sample-portal.ts';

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
function downloadsSoFar(): Download[] {
  const entries = [
    ...performance.getEntriesByType('navigation'),
    ...performance.getEntriesByType('resource'),
  ];
  return (entries as PerformanceResourceTiming[]).map(({ name, startTime, responseEnd }) => ({
    path: new URL(name).pathname,
    start: startTime,
    end: responseEnd,
  }));
}

/** The sequential round trips from a link, with an empty cache and a platform file, until the app shows the link's context. */
export function deepLink(page: Page, app: SampleApp) {
  return withSite({ ...samplePortal(app, { platform: true }), latency: LATENCY_MS }, async (origin) => {
    await page.goto(origin + DEEP_LINK, { waitUntil: 'commit' });
    const rendered = (await (await page.waitForFunction(timeOfRender, PROJECT.title)).jsonValue()) as number;
    return roundTrips(await page.evaluate(downloadsSoFar), rendered);
  });
}
