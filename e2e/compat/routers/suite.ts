import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { FrameLocator, Page } from '@playwright/test';
import { CONTEXT, html } from '../../support/host-page.ts';
import { test as base, expect } from '../../support/index.ts';
import { prepared } from '../../support/paths.ts';
import { type Site, startSite } from '../../support/site.ts';

export { expect };

/** Apps whose router is as its guide has it, and knows nothing of the portal. */
export const UNMODIFIED = [
  'react-browser',
  'react-data',
  'react-fresh',
  'react-hash',
  'vue-web',
  'vue-fresh',
  'vue-hash',
  'tanstack',
  'angular',
  'angular-hash',
  'angular-zone',
];
/** Apps whose router has the one-line history. */
export const LINKED = ['react-linked', 'react-data-linked', 'vue-linked'];

/** Each app is there twice: under its name, and kept alive under `<name>-kept`. */
const KEYS = [
  ...UNMODIFIED,
  ...LINKED,
  'react-single-spa',
  'tanstack-shadow',
  'lit',
  'plain',
  'plain-titled',
].flatMap((name) => [name, `${name}-kept`]);

/** The bundle with the longest name that the key starts with. */
function bundleFor(appKey: string) {
  const files = readdirSync(prepared('routers')).filter((file) => appKey.startsWith(basename(file, '.js')));
  return readFileSync(prepared('routers', files.sort((a, b) => b.length - a.length)[0]));
}

export function startPortal(base?: string, others: object[] = []) {
  const entryOf = (appKey: string) => `/bundles/${appKey}/index.js`;
  const apps = KEYS.map((appKey) => ({
    appKey,
    displayName: appKey,
    keepAlive: appKey.endsWith('-kept'),
    ...(appKey.includes('-shadow') && { dom: 'shadow' }),
    build: { version: '1.0.0', entryPoint: `.${entryOf(appKey)}` },
  }));
  const send = (appKey: string) => (_request, response) =>
    response
      .writeHead(200, { 'content-type': 'text/javascript', 'cache-control': 'max-age=3600' })
      .end(bundleFor(appKey));
  const hosting = (appKey: string) =>
    html(`<script src="/embed.js"></script><portico-app app="${appKey}"></portico-app>`);
  const files = Object.fromEntries([
    ...KEYS.map((appKey) => [entryOf(appKey), send(appKey)]),
    ...LINKED.map((appKey) => [`/${appKey}.html`, hosting(appKey)]),
  ]);
  // Angular's compiler needs eval.
  return startSite({ config: { apps: [...apps, ...others], context: CONTEXT }, files, base, policy: false });
}

export const test = base.extend<{ errors: string[]; site: Site }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  async site({}, use) {
    const site = await startPortal();
    await use(site);
    await site.close();
  },
  baseURL: ({ site }, use) => use(site.url),

  /** Fails every test in which something throws, or the portal reports an error. */
  errors: [
    async ({ page, browserName }, use) => {
      const errors: string[] = [];
      page.on('pageerror', ({ message }) => {
        // Firefox logs a rejection even though a listener has marked it as handled.
        const handled = browserName === 'firefox' && message.startsWith('The navigation waits for a guard');
        if (!handled) errors.push(message);
      });
      await page.exposeFunction('noteError', (message: string) => errors.push(message));
      await page.addInitScript(() =>
        document.addEventListener('portico-error', ({ detail }) =>
          globalThis.noteError(detail.error.message),
        ),
      );
      await use(errors);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
});

export const follow = (page: Page | FrameLocator, name: string) =>
  page.getByRole('link', { name, exact: true }).click();
export const go = (page: Page, delta: number) => page.evaluate((steps) => history.go(steps), delta);
export const field = (page: Page, name: string) => page.getByRole('textbox', { name });

/** As the palette does. */
export const open = (page: Page, path: string) =>
  page.evaluate((to) => void document.querySelector('portico-portal').modules.navigation.push(to), path);

/** As the picker does. */
export const choose = (page: Page, id: string | null) =>
  page.evaluate(async (chosen) => {
    const { context } = document.querySelector('portico-portal').modules;
    await (chosen ? context.setCurrentContextByIdAsync(chosen) : context.clearCurrentContext());
  }, id);

export interface View {
  /** `launcher`, or an app's key. */
  app: string;
  /** `list`, `item 7` or `guide`. */
  route?: string;
  /** An id, or `none`. */
  context: string;
}

/** Runs in the page. What the URL names, what the header says, and what the visible apps show. */
function readPage(titles: Record<string, string>) {
  const all = (selector: string, root: ParentNode = document): Element[] =>
    [...root.querySelectorAll('*')].flatMap((element) => [
      ...(element.matches(selector) && element.checkVisibility() ? [element] : []),
      ...(element.shadowRoot ? all(selector, element.shadowRoot) : []),
    ]);
  const [, app = 'launcher', rest = ''] = /\/apps\/([^/]+)(.*)/.exec(location.pathname) ?? [];
  const path = app.includes('hash')
    ? rest.replace(/^\/$/, '') + location.hash.slice(1).replace(/#.*/, '')
    : rest;
  const route = app === 'launcher' ? undefined : path.split('/').filter(Boolean).join(' ') || 'list';
  const picked = all('button[aria-label^="Context: "]')[0]?.textContent.trim();
  const text = (parent: Element, selector: string) => parent.querySelector(selector)?.textContent;
  return {
    url: { app, route, context: new URLSearchParams(location.search).getAll('context').join() || 'none' },
    header: titles[picked] ?? (picked && 'none'),
    shown: all('[data-app], iframe, [part=launcher]').map((each) => {
      if (each.matches('iframe')) return { app: each.title, isFramed: true };
      const { app } = each.dataset;
      return app ? { app, route: text(each, 'h1'), context: text(each, 'output') } : 'launcher';
    }),
  };
}

const IDS = Object.fromEntries(CONTEXT.items.map(({ id, title }) => [title, id]));

export const frameOf = (page: Page, app: string) => page.frameLocator(`iframe[title="${app}"]`);

/** The page cannot see into a frame. One that is being replaced counts as showing nothing. */
async function readFrame(page: Page, app: string) {
  const read = (selector: string) =>
    frameOf(page, app)
      .locator(selector)
      .allTextContents()
      .catch(() => []);
  const [[route], [context]] = await Promise.all([read('h1'), read('output')]);
  return { app, route, context };
}

async function readView(page: Page) {
  const { shown, ...around } = await page.evaluate(readPage, IDS);
  const apps = shown.map(async (each) => (each.isFramed ? readFrame(page, each.app) : each));
  return { ...around, shown: await Promise.all(apps) };
}

/** Waits until the URL, the header and the one visible app all agree on `view`. */
export async function expectView(page: Page, view: View, message?: string) {
  await expect
    .poll(() => readView(page), { message, intervals: [10, 20, 50, 100] })
    .toEqual({ url: view, header: view.context, shown: [view.app === 'launcher' ? 'launcher' : view] });
}
