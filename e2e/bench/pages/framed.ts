import type { Frame, Page } from 'playwright-core';
import type { SampleApp } from '../bundles.ts';
import { type Download, type Site, withSite } from '../server.ts';
import { LATENCY_MS, roundTrips } from './round-trips.ts';
import { PROJECT, samplePortal } from './sample-portal.ts';

export type Screen = 'framed' | 'by itself' | 'launcher';

const pageWith = (line: string) => `<!doctype html>
<head>${line}<link rel="icon" href="data:,"><link rel="stylesheet" href="page.css"><script type="module" src="page.js"></script></head>
<h1></h1>`;

/** In a frame, it also waits for the context. */
const SCRIPT = `const [{ title }] = await Promise.all([fetch('data.json').then((data) => data.json()), window.portico?.joined]);
const show = () => (document.querySelector('h1').textContent = title + ' of ' + (window.portico ? portico.context?.title : 'all'));
document.addEventListener('portico-context', show);
show();`;

/** Runs in the page on each frame. Gives the time once the text shows, in any shadow root. */
function timeOfText(text: string) {
  const roots: ParentNode[] = [document];
  for (const root of roots) {
    for (const element of root.querySelectorAll('*')) {
      if (element.shadowRoot) roots.push(element.shadowRoot);
      if (element.matches('h1, a') && element.textContent?.trim() === text) return Date.now();
    }
  }
  return false;
}

async function timeOfScreen(page: Page, screen: Screen, portal: string, site: string) {
  const visits = {
    framed: [`${portal}/apps/site?context=${PROJECT.id}`, `Permits of ${PROJECT.title}`],
    'by itself': [site, 'Permits of all'],
    launcher: [portal, 'Site'],
  } as const;
  const [url, text] = visits[screen];
  const arrival = page.waitForEvent(
    'framenavigated',
    (frame: Frame) => screen !== 'framed' || frame.url().startsWith(site),
  );
  await page.goto(url, { waitUntil: 'commit' });
  return (await (await (await arrival).waitForFunction(timeOfText, text)).jsonValue()) as number;
}

/** The sequential round trips, with an empty cache, until a screen shows. The servers keep the log of both origins. */
export function firstScreen(page: Page, app: SampleApp, screen: Screen) {
  const downloads: Download[] = [];
  const slow = { latency: LATENCY_MS, downloads };
  const files = { '/page.css': 'h1 { margin: 0 }', '/page.js': SCRIPT, '/data.json': { title: 'Permits' } };
  const [ofPortal, ofPage]: Site[] = [
    { ...samplePortal(app), ...slow },
    { files, ...slow },
  ];
  return withSite(ofPortal, (portal) =>
    withSite(ofPage, async (site) => {
      ofPage.files['/'] = pageWith(screen === 'framed' ? `<script src="${portal}/frame.js"></script>` : '');
      ofPortal.files['/apps.json'] = [
        { appKey: 'site', displayName: 'Site', dom: 'frame', build: { entryPoint: site } },
      ];
      const began = Date.now();
      const rendered = await timeOfScreen(page, screen, portal, site);
      const since = downloads.map(({ path, start, end }) => ({
        path,
        start: start - began,
        end: end - began,
      }));
      return roundTrips(since, rendered - began);
    }),
  );
}
