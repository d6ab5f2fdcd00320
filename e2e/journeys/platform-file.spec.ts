import type { Page } from '@playwright/test';
import { CONTEXT, html, openHost } from '../support/host-page.ts';
import { expect, manifest, pickContext, signIn, test } from '../support/index.ts';
import { button, openHostPage, signInByPopup, signInSite, signOut } from '../support/sign-in-site.ts';
import type { Served } from '../support/site.ts';
import { takeClock } from './outages/faults.ts';

const PLAIN = { apps: [manifest('loading/plain')], platform: 'platform.js' };
const OUTLET = '<portico-app app="plain"></portico-app>';
const plainApp = (page: Page) => page.getByRole('button', { name: 'plain clicked 0' });

test('a platform can give the shell its contexts, and an element\'s "configure" gets the config', async ({
  page,
  serve,
}) => {
  const platform = `export function configure(configurator, { config }) {
    window.ran ??= [];
    configurator.configureContext((builder) => builder.setContextItems(config.environment.items));
  }`;
  const own = `const element = document.querySelector('portico-root');
    element.configure = (_configurator, { config }) => window.ran.push(config.title);`;
  const { url, requests } = await serve({
    config: { ...PLAIN, title: 'Ops', environment: { items: CONTEXT.items } },
    files: {
      '/platform.js': platform,
      '/own.js': own,
      '/root.html': html(`<portico-root config="/portal.config.json">${OUTLET}</portico-root>
        <script src="/own.js"></script><script src="/embed.js"></script>`),
    },
  });
  await page.goto(`${url}/apps/plain`);
  await pickContext(page, 'Kestrel');
  await expect(page).toHaveURL(/context=p2/);
  expect(requests.filter((path) => path.includes('platform'))).toEqual(['/platform.js']);

  await page.goto(`${url}/root.html`);
  await expect(plainApp(page)).toBeVisible();
  expect(await page.evaluate(() => window.ran)).toContain('Ops');
});

test('a faulty platform stops every app, with its name, the cause and the remedy', async ({
  page,
  serve,
}) => {
  const fallback: Served = (_request, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(html(''));
  const site = await openHost({ page, serve }, OUTLET, PLAIN, { '/platform.js': null });
  for (const [file, message] of [
    [null, 'the platform answered with status 404. Check "platform" in the config'],
    [fallback, 'the platform is served as text/html, not JavaScript. Check "platform" in the config'],
    ['export const other = 1', 'the platform exports no "configure". Add "export function configure'],
    [
      'export function configure() { throw new Error("No registry") }',
      'the platform failed in its "configure" (No registry). Correct',
    ],
    ['throw new Error("No window")', 'the platform failed as it was imported (No window). Correct'],
  ] as [Served, string][]) {
    site.files['/platform.js'] = file;
    await page.reload();
    await expect(page.getByRole('alert')).toContainText(`${site.url}/platform.js: ${message}`);
  }
  expect(site.requests.filter((path) => path.includes('plain'))).toEqual([]);

  site.files['/platform.js'] = 'export function configure() {}';
  await button(page, 'Try again').click();
  await expect(plainApp(page)).toBeVisible();
});

for (const [outage, file] of Object.entries<Served>({
  'answered with status 503': (_request, response) => response.writeHead(503).end(),
  'did not arrive within 30000 ms': () => {},
})) {
  test(`a platform that ${outage} comes back by itself`, async ({ page, serve }) => {
    const { url, files } = await serve({ config: PLAIN, files: { '/platform.js': file } });
    const clock = await takeClock(page);
    await page.goto(`${url}/apps/plain`, { waitUntil: 'commit' });
    const told = page.getByText(`${url}/platform.js: the platform ${outage}`);
    await clock.runUntil(() => told.isVisible(), 'the outage is shown', '/platform.js');
    files['/platform.js'] = 'export function configure() {}';
    await clock.runUntil(() => plainApp(page).isVisible(), 'the app shows', '/platform.js');
  });
}

test.describe('with a module that needs a token to start', () => {
  async function siteOf(serve, auth?: object) {
    const site = await signInSite(serve, auth);
    const apps = ['a', 'b', 'c'].map((appKey) =>
      manifest('platform/reader', { appKey, requires: { who: '^2' } }),
    );
    const environment = { notes: `${site.url}/own` };
    Object.assign(site.config, { apps, platform: '/fixtures/platform/platform.js', environment });
    return site;
  }
  const mountedFor = (page: Page, who: string) => page.getByText(`Mounted for ${who}`).first();

  test('sign-in downloads do not wait for the platform', async ({ page, serve }) => {
    const site = await siteOf(serve);
    site.files['/fixtures/platform/platform.js'] = () => {};
    await page.goto(`${site.url}/apps/a`, { waitUntil: 'commit' });
    for (const file of ['openid-configuration', 'create-session', 'auth-redirect.html', 'reader.js']) {
      await expect.poll(() => site.requests.join()).toContain(file);
    }
  });

  test('the shell offers Sign in after a sign-out in another tab, and after a reload', async ({
    page,
    context,
    serve,
  }) => {
    const { url } = await siteOf(serve);
    await signIn(page, `${url}/apps/a`);
    await expect(mountedFor(page, 'planner')).toBeVisible();
    const other = await context.newPage();
    await other.goto(url);
    await signOut(other);
    await expect(button(page, 'Sign in')).toBeVisible();
    await page.reload();
    await signInByPopup(page, 'Viewer');
    await expect(mountedFor(page, 'viewer')).toBeVisible();
  });

  test('outlets offer Sign in, and the inspector then shows who inherits the module', async ({
    page,
    serve,
  }) => {
    await openHostPage(page, await siteOf(serve));
    await expect(button(page, 'Sign in')).toHaveCount(3);
    await signInByPopup(page, 'Planner');
    await expect(mountedFor(page, 'planner')).toBeVisible();
    await expect(button(page, 'Sign in')).toHaveCount(0);

    await page.evaluate(() => window.portico.inspect());
    const modules = page.getByRole('table', { name: 'Instances' }).locator('td.modules');
    await expect(modules).toHaveText([/^\s*who 2.1.0/, ...Array(3).fill(/Inherits who 2.1.0/)]);
  });

  test("a page's own tokens reach the start, and its next account reaches the module first", async ({
    page,
    serve,
  }) => {
    const signInAs = (id: string) =>
      page.evaluate((token) => window.portico.setTokenProvider(() => token, { id: token, roles: [] }), id);
    await openHostPage(page, await siteOf(serve));
    await expect(button(page, 'Sign in')).toHaveCount(3);
    await signInAs('first');
    await expect(mountedFor(page, 'first')).toBeVisible();
    await signInAs('second');
    await expect(page.getByText('Mounted for second')).toHaveCount(3);
  });

  test('tokens that come late, in a portal with no sign-in of its own, start it again', async ({
    page,
    serve,
  }) => {
    const site = await siteOf(serve);
    delete site.config.auth;
    await openHostPage(page, site);
    await expect(page.getByRole('alert').first()).toContainText('Module "who" failed to initialize');
    await page.evaluate(() => window.portico.setTokenProvider(() => null, null));
    await expect(page.getByRole('alert').first()).toContainText('The token function must return a token');
    await page.evaluate(() => window.portico.setTokenProvider(() => 'late', { id: 'late', roles: [] }));
    await expect(mountedFor(page, 'late')).toBeVisible();
  });
});
