import type { Page } from '@playwright/test';
import { CONTEXT, openHost } from '../support/host-page.ts';
import { expect, manifest, pickContext, test } from '../support/index.ts';
import { goHome, openFromPalette, saveView } from './saved/steps.ts';

const app = (appKey: string, extra = {}) => manifest('platform/draft', { appKey, ...extra });
const RESET = { resetOnContextChange: true };
const config = {
  apps: [
    app('form', RESET),
    app('kept', { ...RESET, keepAlive: true }),
    app('outer', { config: { environment: { nests: true } } }),
    app('inner', RESET),
  ],
  context: CONTEXT,
};

const draft = (page: Page, appKey: string) => page.getByLabel(`Draft of ${appKey}`);
const place = (page: Page, appKey: string) => page.getByRole('status', { name: appKey, exact: true });

async function edit(page: Page, appKey: string) {
  await page.getByRole('link', { name: `Edit in ${appKey}` }).click();
  await draft(page, appKey).fill('typed');
}

async function expectFresh(page: Page, appKey: string, where: string) {
  await expect(place(page, appKey)).toHaveText(where);
  await expect(draft(page, appKey)).toHaveValue('');
}

test('a choice resets an app in one history entry, while Back, a link and a view keep their routes', async ({
  page,
  serve,
}) => {
  const { url } = await serve({ config });
  await page.goto(`${url}/apps/form?context=p1`);
  await edit(page, 'form');
  await saveView(page, 'First edit');
  await pickContext(page, 'Kestrel');
  await expectFresh(page, 'form', 'p2 /');
  await expect(page).toHaveURL(`${url}/apps/form?context=p2`);

  await draft(page, 'form').fill('typed');
  await page.goBack();
  await expectFresh(page, 'form', 'p1 /edit');

  await draft(page, 'form').fill('typed');
  await page.getByRole('link', { name: 'Link from form' }).click();
  await expectFresh(page, 'form', 'p3 /linked');

  await draft(page, 'form').fill('typed');
  await openFromPalette(page, 'First edit');
  await expectFresh(page, 'form', 'p1 /edit');

  // Its own choice is not one that it follows.
  await draft(page, 'form').fill('typed');
  await page.getByRole('button', { name: 'Choose in form' }).click();
  await expect(place(page, 'form')).toHaveText('p2 /edit');
  await expect(draft(page, 'form')).toHaveValue('typed');
});

test('a hidden app is reset without touching the address, and a nested one leaves its parent be', async ({
  page,
  serve,
}) => {
  const { url } = await serve({ config });
  await page.goto(`${url}/apps/kept?context=p1`);
  await edit(page, 'kept');
  await goHome(page);
  await pickContext(page, 'Paper study');
  await expect(page).toHaveURL(`${url}/?context=p3`);
  await page.getByRole('link', { name: 'kept' }).first().click();
  await expectFresh(page, 'kept', 'p3 /');

  await page.goto(`${url}/apps/outer/inner?context=p1`);
  await draft(page, 'outer').fill('typed');
  await edit(page, 'inner');
  await page.getByRole('button', { name: 'Choose in outer' }).click();
  await expectFresh(page, 'inner', 'p2 /');
  await expect(page).toHaveURL(`${url}/apps/outer/inner?context=p2`);
  await expect(draft(page, 'outer')).toHaveValue('typed');
  await page.goBack();
  await expectFresh(page, 'inner', 'p1 /edit');
});

test('on a host page an app is reset too, and keeps the route of a view that it opens', async ({
  page,
  serve,
}) => {
  const { url } = await openHost({ page, serve }, '<portico-app app="form"></portico-app>', config);
  const outlet = page.locator('portico-app');
  await page.evaluate(() => window.portico.setContext('p1'));
  await edit(page, 'form');
  const id = await outlet.evaluate(
    async ({ modules }) => (await modules.bookmark.createBookmark({ name: 'Edit' })).id,
  );
  await page.evaluate(() => window.portico.setContext('p2'));
  await expectFresh(page, 'form', 'p2 /');

  await draft(page, 'form').fill('typed');
  await outlet.evaluate(({ modules }, view) => modules.bookmark.setCurrentBookmark(view), id);
  await expectFresh(page, 'form', 'p1 /edit');
  await expect(page).toHaveURL(`${url}/host.html`);
});
