import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Page, Request } from '@playwright/test';
import { expect } from '../../support/index.ts';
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

/** Takes over the page's clock. Time is only skipped while no request is on its way, so none times out by accident. */
export async function takeClock(page: Page) {
  await page.clock.install();
  const unanswered = new Set<Request>();
  let leaving = false;
  page.on('request', (request) => {
    leaving ||= request.isNavigationRequest() && request.frame() === page.mainFrame();
    unanswered.add(request);
  });
  // What the old page asked for, up to its last moment, may never be heard of again.
  page.on('framenavigated', (frame) => {
    if (!leaving || frame !== page.mainFrame()) return;
    leaving = false;
    unanswered.clear();
  });
  page.on('response', (response) => unanswered.delete(response.request()));
  page.on('requestfailed', (request) => unanswered.delete(request));
  return {
    /** Lets time pass until the condition holds. Requests for the path `stalled` are not waited for. */
    async runUntil(condition: () => Promise<unknown>, message: string, stalled?: string) {
      let wasIdle = false;
      const step = async () => {
        if (await condition()) return true;
        const idle = [...unanswered].every((request) => new URL(request.url()).pathname === stalled);
        // The page may start a request at this very moment. No time limit is so short that one skip would end it.
        if (idle && wasIdle) await page.clock.fastForward(stalled ? 16_000 : 4000);
        wasIdle = idle;
        return false;
      };
      await expect.poll(step, { message, intervals: [30] }).toBe(true);
    },
  };
}

export const shown = (page: Page, text: RegExp) => page.getByText(text).filter({ visible: true });

export const press = (page: Page, name: string) =>
  page.getByRole('button', { name, exact: true }).filter({ visible: true }).first();
