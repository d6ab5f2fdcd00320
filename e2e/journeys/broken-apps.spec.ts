import { openHost, reportsOf } from '../support/host-page.ts';
import { expect, manifest, test } from '../support/index.ts';

const plain = manifest('loading/plain');
const status = (code) => (_request, response) => response.writeHead(code).end();
const outlets = (...keys) => keys.map((key) => `<portico-app app="${key}"></portico-app>`).join('');

const BROKEN = {
  missing: /could not load: .*missing.js answered with status 404/,
  unreachable: /could not load: .* cannot be reached/,
  'not-script': /could not load: .* is served as text\/html/,
  'no-element': /could not load: .* has no default export. Export the element class/,
  'throws-on-load': /could not load: .* threw: Broken at the top/,
  'throws-in-configure': /could not be configured: Broken on purpose/,
  'throws-in-constructor': /could not be constructed: Broken on purpose/,
  'throws-when-connected': /could not render: Broken on purpose/,
  'throws-in-render': /could not render: Broken on purpose/,
};

test('a broken app fails in its own outlet, names app and phase, and leaves nothing running @firefox', async ({
  page,
  serve,
}) => {
  const keys = Object.keys(BROKEN);
  await openHost(
    { page, serve },
    outlets('plain', ...keys),
    { apps: [plain, ...keys.map((key) => manifest(`loading/${key}`))] },
    {
      '/fixtures/loading/unreachable.js': (request) => request.socket.destroy(),
      '/fixtures/loading/not-script.js': (_request, response) =>
        response.setHeader('content-type', 'text/html').end('<p>'),
    },
  );
  for (const [key, message] of Object.entries(BROKEN)) {
    const alert = page.locator(`[app="${key}"][state=error]`).getByRole('alert');
    await expect(alert).toContainText(`App "${key}"`);
    await expect(alert).toContainText(message);
  }
  await page.getByRole('button', { name: 'plain clicked 0' }).click();
  await expect(page.getByText('plain clicked 1')).toBeVisible();
  expect(await page.evaluate(() => window.running)).toBe(0);
  expect((await reportsOf(page)).map((report) => report.split(' ')[0]).sort()).toEqual(keys.sort());
});

test('an entry that gave 503 mounts on retry, with no reload @firefox', async ({ page, serve }) => {
  const site = await openHost(
    { page, serve },
    outlets('plain'),
    { apps: [plain] },
    { [plain.build.entryPoint]: status(503) },
  );
  await expect(page.getByRole('alert')).toContainText('status 503');
  delete site.files[plain.build.entryPoint];
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.locator('portico-app')).toHaveAttribute('state', 'ready');
  expect(site.requests.filter((path) => path === '/host.html')).toHaveLength(1);
});

test('a failed dependency mounts on retry, or after the reload that is then offered @firefox', async ({
  page,
  serve,
  browserName,
}) => {
  const library = '/fixtures/loading/dependency/library.js';
  const site = await openHost(
    { page, serve },
    outlets('app'),
    { apps: [manifest('loading/dependency/app')] },
    { [library]: status(503) },
  );
  await expect(page.getByRole('alert')).toContainText('or a file that it imports failed');
  delete site.files[library];
  await page.getByRole('button', { name: 'Try again' }).click();
  if (browserName === 'firefox') await page.getByRole('button', { name: 'Reload page' }).click();
  await expect(page.getByText('From the library')).toBeVisible();
});

test('a deploy that removes a lazy chunk brings an offer to update, which respects edits @firefox', async ({
  page,
  serve,
}) => {
  const site = await openHost(
    { page, serve },
    outlets('app'),
    { apps: '/apps.json' },
    { '/apps.json': [manifest('loading/lazy/app')] },
  );
  await page.getByLabel('Note').fill('Unsaved');
  site.files['/apps.json'] = [manifest('loading/v2/app', { build: { version: '2.0.0' } })];
  await page.getByRole('button', { name: 'Open details' }).click();
  await expect(page.getByText('Version 2.0.0 of app is available')).toBeVisible();

  const update = page.getByRole('button', { name: 'Update' });
  await Promise.all([page.waitForEvent('dialog').then((dialog) => dialog.dismiss()), update.click()]);
  await expect(page.getByLabel('Note')).toHaveValue('Unsaved');
  await Promise.all([page.waitForEvent('dialog').then((dialog) => dialog.accept()), update.click()]);
  await expect(page.getByText('Code of version 2')).toBeVisible();
  expect(site.requests.filter((path) => path === '/host.html')).toHaveLength(1);
});

test("a running app's errors reach one stream, tagged with app and phase", async ({ page, serve }) => {
  await openHost({ page, serve }, outlets('plain', 'throws-later'), {
    apps: [plain, manifest('loading/throws-later')],
  });
  await page.getByRole('button', { name: 'Break' }).click();
  await page.evaluate(() => reportError(new Error("The page's own")));
  expect(await reportsOf(page)).toEqual([
    'throws-later run: App "throws-later" failed while running: In a listener',
    'throws-later run: App "throws-later" failed while running: In a click',
  ]);
  await expect(page.locator('[state=ready]')).toHaveCount(2);
});

test('an outlet says why it will not try an app', async ({ page, serve }) => {
  const apps = [
    plain,
    manifest('loading/plain', { appKey: 'newer', build: { runtime: '>=99' } }),
    manifest('loading/plain', { appKey: 'scripted', build: { entryPoint: 'javascript:window.ran=1' } }),
    manifest('loading/no-element', { tagName: 'never-defined' }),
  ];
  const body = `${outlets('plian', 'newer', 'scripted', 'no-element')}
    <portico-app src="javascript:window.ran=1"></portico-app>
    <portico-app app="plain" props="{size: 2}"></portico-app>`;
  await openHost({ page, serve }, body, { apps });
  await expect(page.getByRole('alert')).toContainText([
    /portal.config.json has no app with that key. Did you mean "plain"\?/,
    'it needs Portico >=99',
    '"apps[2].build.entryPoint" should be an http or https URL',
    'does not define <never-defined>',
    'should be an http or https URL',
    'its "props" attribute should be a JSON object',
  ]);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});

test('a faulty feed is named with its place, and works once it is mended', async ({ page, serve }) => {
  const site = await openHost(
    { page, serve },
    outlets('plain'),
    { apps: 'feed.json' },
    { '/feed.json': '<!doctype html>' },
  );
  const feed = `${site.url}/feed.json`;
  const retryWith = async (content) => {
    site.files['/feed.json'] = content;
    await page.getByRole('button', { name: 'Try again' }).click();
  };
  await expect(page.getByRole('alert')).toContainText(`${feed}: is HTML, not JSON`);
  await retryWith({ items: [plain] });
  await expect(page.getByRole('alert')).toContainText(
    `${feed}: should be a list, or an object with the list in "value"`,
  );
  await retryWith('[{\r\n"appKey": "a",\r\n"appKey": "b"}]');
  await expect(page.getByRole('alert')).toContainText(
    `${feed}: line 3, column 1: the key "appKey" appears twice`,
  );
  await retryWith(
    Buffer.from(
      `\ufeff${JSON.stringify({ value: [{ appKey: 'bad' }, { ...plain, icon: null }] })}`,
      'utf16le',
    ),
  );
  await expect(page.getByText('plain clicked 0')).toBeVisible();
  expect((await reportsOf(page)).at(-1)).toContain(`bad feed: ${feed}: "value[0].displayName" is missing`);
});
