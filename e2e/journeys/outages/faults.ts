import { EventEmitter, once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Page, Request } from '@playwright/test';
import type { Site } from '../../support/site.ts';

/** How a server fails, and what a message about that must say. */
export const FAULTS = {
  'a 503': { answer: (response: ServerResponse) => response.writeHead(503).end(), cause: /\b503\b/ },
  'a dropped connection': {
    answer: (response: ServerResponse) => response.destroy(),
    cause: /network|be reached|Failed to fetch/i,
  },
  'an HTML page': {
    answer: (response: ServerResponse) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html><h1>Welcome, guest</h1>'),
    cause: /html|not (with )?JSON/i,
  },
  'a stall': { answer: () => {}, cause: /within \d+ (ms|s)/ },
};

export type Fault = keyof typeof FAULTS;

/** Makes one path of a site fail, until `end`. */
export function breakPath(site: Site, path: string, fault: Fault) {
  const before = site.files[path];
  const held: ServerResponse[] = [];
  site.files[path] = (request: IncomingMessage, response: ServerResponse) => {
    // A preflight is let through, so that the page gets to see the fault itself.
    if (request.method === 'OPTIONS') {
      return response.setHeader('access-control-allow-headers', 'authorization, *').end();
    }
    held.push(response);
    return FAULTS[fault].answer(response);
  };
  return {
    hits: () => held.length,
    /** New requests are served again. Those that stalled go on hanging. */
    end() {
      if (before === undefined) delete site.files[path];
      else site.files[path] = before;
    },
    hangUp: () => held.forEach((response) => response.destroy()),
  };
}

/** Collects the page's error reports, across reloads. */
export async function collectReports(page: Page) {
  await page.addInitScript(() => {
    window.reports = [];
    document.addEventListener('portico-error', ({ detail: { level, phase, appKey, error } }) => {
      if (level === 'error') window.reports.push(`${appKey ?? ''} ${phase}: ${error.message}`.trim());
    });
  });
  return () => page.evaluate<string[]>(() => window.reports);
}

/** Every time limit is many steps long, so that a request which starts just as one is taken still has its time. */
const STEP_MS = 4000;

/** After a key press, Chromium may announce no idle time until it next draws, and a page at rest never draws. */
const IDLE_DEADLINE = { timeout: 1000 };

/** Takes over the page's clock. Time is skipped only while the page has nothing to wait for but a timer. */
export async function takeClock(page: Page) {
  // The fake clock replaces this function too.
  await page.addInitScript(() => (window.whenIdle = requestIdleCallback.bind(window)));
  await page.clock.install();
  const underWay = new Set<Request>();
  const changes = new EventEmitter();
  let started = 0;
  let leaving = false;
  const end = (request: Request) => underWay.delete(request) && changes.emit('change');
  page.on('request', (request) => {
    leaving ||= request.isNavigationRequest() && request.frame() === page.mainFrame();
    started++;
    underWay.add(request);
  });
  // What the old page asked for, up to its last moment, may never be heard of again.
  page.on('framenavigated', (frame) => {
    if (!leaving || frame !== page.mainFrame()) return;
    leaving = false;
    for (const request of underWay) end(request);
  });
  // A stream never finishes, and neither does an answer whose body the page leaves unread.
  page.on('response', (response) => {
    if (!response.ok() || response.request().resourceType() === 'fetch') end(response.request());
  });
  page.on('requestfinished', end).on('requestfailed', end);

  /** Waits until every request has been answered, and the page has then gone idle without making another. */
  async function rest(stalled?: string) {
    const isAwaited = (request: Request) => new URL(request.url()).pathname !== stalled;
    for (let before = -1; before !== started; ) {
      while ([...underWay].some(isAwaited)) await once(changes, 'change');
      before = started;
      // This fails if the page is being loaded again, which is a request too.
      await page
        .evaluate((deadline) => new Promise((resolve) => window.whenIdle(resolve, deadline)), IDLE_DEADLINE)
        .catch(() => {});
    }
  }

  return {
    /** Lets up to ten minutes pass until the condition holds. Requests for the path `stalled` are not waited for. */
    async runUntil(condition: () => Promise<unknown>, message: string, stalled?: string) {
      for (let skipped = 0; skipped <= 600_000; skipped += STEP_MS) {
        await rest(stalled);
        if (await condition()) return;
        await rest(stalled);
        await page.clock.fastForward(STEP_MS);
      }
      throw new Error(`Ten minutes passed before this was so: ${message}`);
    },
  };
}

export const shown = (page: Page, text: RegExp) => page.getByText(text).filter({ visible: true });

export const press = (page: Page, name: string) =>
  page.getByRole('button', { name, exact: true }).filter({ visible: true }).first();
