// The files in fixtures/released/ are version 1 of each stored format, as the releases wrote them.
// Users have these. Never edit them to suit a later release.
import { readFileSync } from 'node:fs';
import { expect, manifest, signIn, test } from '../support/index.ts';

const fixture = (name: string) =>
  readFileSync(new URL(`../support/fixtures/released/${name}`, import.meta.url), 'utf8');

async function openPortal({ page, serve }) {
  const site = await serve({
    files: {
      '/portal.config.json': fixture('portal.config.json'),
      '/apps.json': fixture('apps.json'),
      '/mine/manifest.json': manifest('loading/plain', { appKey: 'rounds', displayName: 'Rounds' }),
    },
  });
  await page.addInitScript(
    (areas) => {
      for (const [area, values] of Object.entries(areas)) {
        for (const [key, value] of Object.entries(values)) window[area][key] ??= JSON.stringify(value);
      }
    },
    JSON.parse(fixture('storage.json').replaceAll('{origin}', site.url)),
  );
  await page.goto(site.url);
  await expect(page.locator('portico-portal')).toHaveAttribute('state', 'ready');
  return site;
}

test('version 1 of the config, the feed and its manifests opens whole', async ({ page, serve }) => {
  const { url } = await openPortal({ page, serve });
  await expect(page.getByRole('banner')).toContainText('Fictional works');
  await expect(page.locator('[part=card]').getByRole('link')).toHaveText(['Diary', 'Rounds']);
  const read = await page.locator('portico-portal').evaluate(async ({ modules }) => {
    const reports = [];
    modules.app.error$.subscribe(({ error }) => reports.push(error.message));
    return {
      diary: await modules.app.getManifest('diary'),
      limits: modules.app.limits,
      types: modules.context.contextTypes,
      stock: await modules.serviceDiscovery.resolveService('stock'),
      reports,
    };
  });
  const [written] = JSON.parse(fixture('apps.json')).value;
  const folder = `${url}/bundles/diary/`;
  expect(read).toMatchObject({
    diary: {
      ...written,
      icon: `${url}/favicon.svg`,
      config: {
        environment: { pageSize: 20 },
        endpoints: {
          short: { url: `${url}/api/short` },
          long: { url: `${url}/api/long`, scopes: ['diary.read'] },
        },
      },
      build: { ...written.build, assetPath: folder, entryPoint: `${folder}index.js` },
    },
    limits: JSON.parse(fixture('portal.config.json')).limits,
    types: ['project'],
    stock: { uri: `${url}/stock`, scopes: ['stock.read'] },
    reports: [],
  });
});

test('version 1 of the preferences and the overrides opens whole', async ({ page, serve }) => {
  const { url } = await openPortal({ page, serve });
  const shortcuts = (name: string) => page.getByRole('navigation', { name }).getByRole('link');
  await expect(shortcuts('Favourites')).toHaveText(['Rounds', 'Diary']);
  await expect(shortcuts('Recent')).toHaveText(['Diary']);
  await expect(page.locator('portico-portal')).toHaveCSS('color-scheme', 'dark');
  const picker = page.getByRole('button', { name: /^Context/ });
  await expect(picker).toContainText('Kestrel');
  await picker.click();
  await expect(page.getByRole('group', { name: 'Recent' }).getByRole('option')).toContainText([
    'Kestrel',
    'Aurora',
  ]);
  await page.keyboard.press('Escape');

  await shortcuts('Favourites').first().click();
  await expect(page.getByRole('button', { name: 'rounds clicked 0' })).toBeVisible();
  const people = await page
    .locator('portico-portal')
    .evaluate(({ modules }) => modules.serviceDiscovery.resolveService('people'));
  expect(people).toMatchObject({ uri: `${url}/my-people`, scopes: ['people.read'] });
});

test('version 1 of the settings, saved views and flags opens whole, and stays as it was', async ({
  page,
  serve,
}) => {
  const stored = JSON.parse(fixture('user-data.json'));
  const config = {
    apps: [manifest('saved/diary', { displayName: 'Diary' })],
    auth: { clientId: 'portico', authority: '/oidc' },
    context: { items: [{ id: 'north', type: 'project', title: 'North' }] },
  };
  await page.addInitScript((records) => {
    for (const [key, value] of Object.entries(records)) localStorage[key] ??= JSON.stringify(value);
  }, stored);
  await signIn(page, (await serve({ config, services: true })).url);

  await page.getByRole('link', { name: 'Pumps in Fjærvik Diary · North' }).click();
  await expect(page.locator('output')).toHaveText('North /week pumps');
  await expect(page).toHaveURL(/\/apps\/diary\/week\?day=3&context=north/);
  await expect(page.getByRole('button', { name: 'Size 3' })).toBeVisible();
  await expect(page.getByText('Moon on')).toBeVisible();
  const now = await page.evaluate(
    (keys) => keys.map((key) => JSON.parse(localStorage[key])),
    Object.keys(stored),
  );
  expect(now).toEqual(Object.values(stored));
});
