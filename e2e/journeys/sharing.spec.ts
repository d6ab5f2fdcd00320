import type { Page } from '@playwright/test';
import { builtApp, deploy, outletsFor } from '../support/built-apps.ts';
import { openHost } from '../support/host-page.ts';
import { expect, test } from '../support/index.ts';
import type { Site } from '../support/site.ts';

const downloads = ({ requests }: Site, library: string) =>
  requests.filter((path) => new RegExp(`^/bundles/[^/]+/${library}-`).test(path));

const outlet = (page: Page, key: string) => page.locator(`portico-app[app="${key}"]`);

const addOutlet = (page: Page, key: string) =>
  page.evaluate(
    (app) => document.body.append(Object.assign(document.createElement('portico-app'), { app })),
    key,
  );

test('ten apps that start together download Lit and RxJS once @firefox', async ({ page, serve }) => {
  const built = builtApp('libraries');
  const keys = Array.from({ length: 10 }, (_, index) => `app-${index}`);
  const { apps, files } = deploy(Object.fromEntries(keys.map((key) => [key, built])));
  const site = await openHost({ page, serve }, outletsFor(keys), { apps }, files);

  await expect(page.locator('h2.one-copy')).toHaveText(keys);
  await expect(page.locator('ul')).toHaveText(keys.map(() => '246'));
  expect(downloads(site, 'lit')).toHaveLength(1);
  expect(downloads(site, 'rxjs')).toHaveLength(1);
  const distinct = await page.locator('h2').evaluateAll((headings) => {
    const copies = headings.map((heading) =>
      Reflect.get((heading.getRootNode() as ShadowRoot).host, 'copies'),
    );
    return ['LitElement', 'Observable'].map((name) => new Set(copies.map((copy) => copy[name])).size);
  });
  expect(distinct).toEqual([1, 1]);
});

test("in the portal, an app uses the shell's Lit", async ({ page, serve }) => {
  const { apps, files } = deploy({ one: builtApp('libraries') });
  const site = await serve({ config: { apps }, files });
  await page.goto(`${site.url}/apps/one/`);

  await expect(outlet(page, 'one').locator('ul')).toHaveText('246');
  expect(downloads(site, 'lit')).toEqual([]);
});

test('an app asks for its libraries side by side', async ({ page, serve }) => {
  const { apps, files } = deploy({ one: builtApp('libraries') });
  const held = Object.keys(files).filter((path) => /\/(lit|rxjs)-/.test(path));
  const never = Object.fromEntries(held.map((path) => [path, () => {}]));
  const site = await openHost({ page, serve }, outletsFor(['one']), { apps }, { ...files, ...never });

  await expect.poll(() => [downloads(site, 'lit').length, downloads(site, 'rxjs').length]).toEqual([1, 1]);
});

test('an app that needs another major version gets its own copy @firefox', async ({ page, serve }) => {
  const current = builtApp('libraries');
  const { apps, files } = deploy({ one: current, next: builtApp('next-rxjs'), two: current });
  const site = await openHost({ page, serve }, '', { apps }, files);

  for (const [key, text] of [
    ['one', '246'],
    ['next', 'From a made-up RxJS 99'],
    ['two', '246'],
  ]) {
    await addOutlet(page, key);
    await expect(outlet(page, key)).toContainText(text);
  }
  expect(downloads(site, 'rxjs').map((path) => path.split('/')[2])).toEqual(['one', 'next']);
});

test('a library that was altered never runs, and a retry downloads it again @firefox', async ({
  page,
  serve,
}) => {
  const { apps, files } = deploy({ one: builtApp('libraries') });
  const path = Object.keys(files).find((name) => name.includes('/rxjs-')) as string;
  const altered = `document.title = 'Ran';${String(files[path])}`;
  const site = await openHost({ page, serve }, outletsFor(['one']), { apps }, { ...files, [path]: altered });
  await expect(outlet(page, 'one')).toContainText(
    `${path} failed to download, or is not the file that was built`,
  );
  await expect(page).toHaveTitle('Host');

  site.files[path] = files[path];
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(outlet(page, 'one').locator('ul')).toHaveText('246');
  expect(downloads(site, 'lit')).toHaveLength(1);
});

test("chunks, images and styles come from the app's own origin, and a retry runs it once @firefox", async ({
  page,
  serve,
}) => {
  const {
    apps: [app],
    files,
  } = deploy({ lazy: builtApp('lazy') });
  const entry = `/bundles/lazy/${app.build.entryPoint}`;
  const cdn = await serve({ files: { ...files, [entry]: null } });
  const apps = [{ ...app, build: { ...app.build, assetPath: `${cdn.url}/bundles/lazy/` } }];
  await openHost({ page, serve }, `<button>The page's own</button>${outletsFor(['lazy'])}`, { apps });
  await expect(outlet(page, 'lazy')).toHaveAttribute('state', 'error');
  cdn.files[entry] = files[entry];
  await page.getByRole('button', { name: 'Try again' }).click();

  const open = page.getByRole('button', { name: 'Open' });
  await expect(open).toHaveCSS('color', 'rgb(1, 2, 3)');
  await expect(open).toHaveCSS('background-image', new RegExp(`${cdn.url}/bundles/lazy/dot-`));
  await expect(page.getByRole('button', { name: "The page's own" })).toHaveCSS('background-image', 'none');
  await expect(page.getByAltText('Dot')).toHaveJSProperty('naturalWidth', 12);
  await expect(page.getByAltText('Copy')).toHaveJSProperty('naturalWidth', 12);
  await expect(page.getByAltText('Dot')).toHaveCSS('border-top', /^2px dotted/);
  expect(downloads(cdn, 'rxjs')).toEqual([]);

  await open.click();
  await expect(outlet(page, 'lazy')).toContainText('Opened 1');
  expect(downloads(cdn, 'rxjs')).toHaveLength(1);
  expect(downloads(cdn, 'app')).toHaveLength(1);
});
