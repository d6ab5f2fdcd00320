// Routers as their guides have them, with no basename, and a server that renders its pages.
import type { Page } from '@playwright/test';
import { startFramedSite } from '../routers/framed-sites.ts';
import {
  test as base,
  expect,
  expectBackToLeave,
  expectRoute,
  follow,
  frameOf,
  go,
  openFromLauncher,
} from './suite.ts';

const test = base.extend<{ portalWith: (name: string) => Promise<string> }>({
  async portalWith({ serve }, use) {
    let site;
    await use(async (name) => {
      site = await startFramedSite(name, () => url);
      const { url } = await serve({
        config: { apps: [{ ...site.manifest, appKey: 'site', displayName: 'Site' }] },
      });
      return url;
    });
    await site?.close();
  },
});

async function expectPage(page: Page, route: string, name: string) {
  await expect(frameOf(page).getByRole('heading')).toHaveText(name);
  await expectRoute(page, route, name);
}

const entriesOf = (page: Page) => page.evaluate(() => history.length);

async function submit(page: Page, label: string, value: string) {
  await frameOf(page).getByLabel(label).fill(value);
  await page.keyboard.press('Enter');
}

for (const [library, name] of Object.entries({ 'React Router': 'frame-react', 'Vue Router': 'frame-vue' })) {
  test(`${library} routes under the app's address, and keeps its document on Back @firefox`, async ({
    page,
    portalWith,
  }) => {
    const url = await portalWith(name);
    const draft = frameOf(page).getByLabel('Draft');
    await openFromLauncher(page, url);
    await follow(page, 'Item 7');
    await expectPage(page, '/item/7', 'item 7');
    await follow(page, 'Safety');
    await expectPage(page, '/guide#safety', 'guide');
    await page.reload();
    await expectPage(page, '/guide#safety', 'guide');

    await draft.fill('kept');
    await go(page, -1);
    await expectPage(page, '/item/7', 'item 7');
    await go(page, -1);
    await expectPage(page, '', 'list');
    await expect(draft).toHaveValue('kept');
    await expectBackToLeave(page);
    await go(page, 2);
    await expectPage(page, '/item/7', 'item 7');

    await page.goto(`${url}/apps/site/item/9?tab=notes`);
    await expectPage(page, '/item/9?tab=notes', 'item 9');
    await test.step("the router's redirect adds no entry", async () => {
      const before = await entriesOf(page);
      await page.goto(`${url}/apps/site/no/such/page`);
      await expectPage(page, '', 'list');
      expect(await entriesOf(page)).toBe(before + 1);
    });
  });
}

test("a server's links, redirect and GET form each add one entry @firefox", async ({ page, portalWith }) => {
  await openFromLauncher(page, await portalWith('frame-server'));
  await follow(page, 'Item 7');
  await expectPage(page, '/item/7', 'item 7');
  await follow(page, 'Item 8');
  await expectPage(page, '/item/8', 'item 8');
  await submit(page, 'Words', 'blå pump');
  await expectPage(page, '/find?q=bl%C3%A5+pump', 'find blå pump');
  await page.reload();
  await expectPage(page, '/find?q=bl%C3%A5+pump', 'find blå pump');

  await go(page, -1);
  await expectPage(page, '/item/8', 'item 8');
  await go(page, -1);
  await expectPage(page, '/item/7', 'item 7');
  await frameOf(page).getByRole('heading').click();
  await go(page, -1);
  await expectPage(page, '', 'list');
  const hasKeys = () =>
    frameOf(page)
      .locator('html')
      .evaluate(() => document.hasFocus());
  await expect.poll(hasKeys, 'the keys stay in the frame, which Back has replaced').toBe(true);
  await expectBackToLeave(page);
  await go(page, 4);
  await expectPage(page, '/find?q=bl%C3%A5+pump', 'find blå pump');
});

test('a POST form leads to its redirect, and costs at most one more press of Back @firefox', async ({
  page,
  portalWith,
}) => {
  await page.goto(`${await portalWith('frame-server')}/apps/site/item/7`);
  await expectPage(page, '/item/7', 'item 7');
  const before = await entriesOf(page);
  await submit(page, 'Number', '12');
  await expectPage(page, '/item/12', 'item 12');
  await page.reload();
  await expectPage(page, '/item/12', 'item 12');
  // Firefox has by now dropped the frame's own entry, and Chromium has not.
  const added = (await entriesOf(page)) - before;
  expect([1, 2]).toContain(added);
  await go(page, -added);
  await expectPage(page, '/item/7', 'item 7');
  await go(page, added);
  await expectPage(page, '/item/12', 'item 12');
});
