import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Page } from '@playwright/test';
import { listen } from '../../../portal/dev/site/static-files.ts';
import { CONTEXT } from '../../support/host-page.ts';
import { test as base, expect, manifest } from '../../support/index.ts';
import type { Site, SiteOptions } from '../../support/site.ts';

export { expect };

/** A page's body, or a handler for all of the response. */
type Body = string | ((request: IncomingMessage, response: ServerResponse) => unknown);

interface Setup extends SiteOptions {
  /** Fields of the manifest of the app "site". `entry` is its path on its own origin. */
  app?: Record<string, unknown> & { entry?: string };
  others?: object[];
  /** By path, with `*` for any other. */
  pages?: Record<string, Body>;
  /** The line in each page's head, given the portal's origin. */
  line?: (portal: string) => string;
}

export const LINKS = `
  <a href="/list">List</a> <a href="/list/7">Seven</a> <a href="/moved">Moved</a> <a href="#end">End</a>
  <label>Draft <input></label>`;

/** Routes as a library does, with no basename. */
export const ROUTER = `${LINKS}
  <script>
    const show = () => (document.querySelector('h1').textContent = document.title = location.pathname + location.search);
    addEventListener('popstate', show);
    addEventListener('click', (event) => {
      const href = event.target.getAttribute('href');
      if (!href?.startsWith('/')) return;
      event.preventDefault();
      history.pushState({ opened: href }, '', href);
      show();
    });
  </script>`;

/** Server-rendered pages on an origin of their own. Each has its address as its title and heading. */
export async function startPages(pages: Record<string, Body>, line = () => '') {
  const requests: string[] = [];
  const server = await listen(0, (request, response) => {
    const url = request.url as string;
    const body = pages[url.split('?')[0]] ?? pages['*'];
    if (url !== '/favicon.ico') requests.push(url);
    if (typeof body === 'function') return body(request, response);
    const name = url.replaceAll('&', '&amp;');
    response
      .writeHead(200, { 'content-type': 'text/html; charset=utf-8' })
      .end(
        `<!doctype html><html lang="en"><head>${line()}<title>${name}</title></head><body><h1>${name}</h1>${body}`,
      );
  });
  return { origin: `http://localhost:${server.port}`, requests, close: () => server.close() };
}

export const redirectTo = (location: string) => (_request, response) =>
  response.writeHead(303, { location }).end();

type Pages = Awaited<ReturnType<typeof startPages>>;

export const test = base.extend<{
  servePages: typeof startPages;
  framed: (setup?: Setup) => Promise<Site & { site: Pages }>;
}>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  async servePages({}, use) {
    const servers: Pages[] = [];
    await use(async (...args) => {
      const server = await startPages(...args);
      servers.push(server);
      return server;
    });
    await Promise.all(servers.map((server) => server.close()));
  },

  /** A portal with the framed app "site", and the ordinary app "plain". */
  async framed({ serve, servePages }, use) {
    await use(
      async ({ app: { entry = '/', ...app } = {}, others = [], pages, line, config, ...options } = {}) => {
        const ownLine = line ?? ((origin) => `<script src="${origin}/frame.js"></script>`);
        const site = await servePages({ '*': LINKS, '/moved': redirectTo('/list/8'), ...pages }, () =>
          ownLine(portal.url),
        );
        const framed = {
          appKey: 'site',
          displayName: 'Site',
          dom: 'frame',
          ...app,
          build: { entryPoint: site.origin + entry },
        };
        const apps = [framed, manifest('loading/plain'), ...others];
        const portal = await serve({ ...options, config: { apps, context: CONTEXT, ...(config as object) } });
        return { ...portal, site };
      },
    );
  },
});

export const frameOf = (page: Page) => page.frameLocator('iframe[title=Site]');
export const follow = (page: Page, name: string) => frameOf(page).getByRole('link', { name }).click();
export const go = (page: Page, delta: number) => page.evaluate((steps) => history.go(steps), delta);

/** Runs in the framed page, once that has joined. */
export async function inFrame<T, Arg>(page: Page, work: (arg: Arg) => T, arg?: Arg): Promise<Awaited<T>> {
  const handle = await page.locator('iframe[title=Site]').elementHandle();
  const frame = await handle.contentFrame();
  await frame.waitForFunction(() => window.portico?.theme);
  return frame.evaluate(work, arg);
}

/** Waits until the frame shows `address`, and the portal is at `route` within the app. */
export async function expectAt(page: Page, address: string, route = address === '/' ? '' : address) {
  await expect(frameOf(page).getByRole('heading')).toHaveText(address);
  // From the page itself, since Playwright loses track of Firefox's address after some presses of Back.
  await expect.poll(() => page.evaluate(() => location.href.slice(origin.length))).toBe(`/apps/site${route}`);
  await expect(page).toHaveTitle(address);
}

/** The portal's error reports so far. */
export function reportsIn(page: Page) {
  return page.locator('portico-portal').evaluate(({ modules }) => {
    const reports: string[] = [];
    modules.app.error$.subscribe(({ error }) => reports.push(error.message)).unsubscribe();
    return reports;
  });
}
