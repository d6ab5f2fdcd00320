import type { Page } from '@playwright/test';
import { expect, expectAccessible, pickContext, signIn, test } from '../../support/index.ts';
import { SECOND } from '../../support/sample-steps.ts';
import { dialogOf, goHome, openFromPalette, saveView, shortcutsOf, submitName } from './steps.ts';

const ORDERS = '/apps/work-orders?context=f-1001-1';
const filter = (page: Page) => page.getByLabel('Filter by status');
const orders = (page: Page) => page.getByRole('list', { name: 'Work orders' }).getByRole('link');
const heading = (page: Page, name: string | RegExp) => page.getByRole('heading', { level: 1, name });
const compact = (page: Page) => page.getByRole('button', { name: 'Compact rows' });

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('a filter in Work orders is saved, found again, and shared by link', async ({
  page,
  browser,
  serve,
}) => {
  const { url } = await serve({ services: true });
  await signIn(page, url + ORDERS);
  await expect(filter(page)).toBeVisible();
  const all = await orders(page).count();
  await filter(page).selectOption('done');
  await expect(orders(page)).not.toHaveCount(all);
  const done = await orders(page).allTextContents();
  await compact(page).click();
  await saveView(page, 'Finished work');

  await goHome(page);
  await pickContext(page, 'Fjærvik Solar Park');
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await shortcutsOf(page).getByRole('button', { name: 'Manage' }).click();
  await page.getByRole('button', { name: 'Copy link: Finished work' }).click();
  await expect(dialogOf(page).getByRole('status')).toContainText('Link copied.');
  await expectAccessible(page);
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.getByRole('button', { name: 'Done' }).click();
  await dialogOf(page).getByRole('link').click();
  await expect(orders(page)).toHaveText(done);
  await expect(compact(page)).toHaveAttribute('aria-pressed', 'true');

  const visitor = await browser.newContext();
  const viewer = await visitor.newPage();
  await signIn(viewer, link, 'Viewer');
  await expect(filter(viewer)).toHaveValue('done');
  await expect(orders(viewer)).toHaveText(done);
  await expect(compact(viewer)).toHaveAttribute('aria-pressed', 'false');

  await pickContext(page, SECOND.project);
  await expect(heading(page, /^Gull's Reach/)).toBeVisible();
  const elsewhere = await heading(page, /^Gull's Reach/).innerText();
  await filter(page).selectOption('open');
  await saveView(page, 'Finished work');
  await viewer.goto(link);
  await expect(heading(viewer, elsewhere)).toBeVisible();
  await expect(filter(viewer)).toHaveValue('open');

  await page.getByRole('button', { name: 'Save view' }).click();
  await page.getByRole('button', { name: 'Copy link: Finished work' }).click();
  await page.getByRole('button', { name: 'Stop sharing' }).click();
  await expect(dialogOf(page).getByRole('status')).toHaveText('Only you can open the view now.');
  await viewer.goto(link);
  await expect(viewer.getByText('its owner does not share it')).toBeVisible();
  await expect(orders(viewer)).toHaveCount(all);
  await visitor.close();
});

test('while the service is away the name is kept, and the list comes back by itself', async ({
  page,
  serve,
}) => {
  const { url } = await serve({ services: true });
  await signIn(page, url + ORDERS);
  await expect(filter(page)).toBeVisible();
  const breakService = () =>
    page.route('**/api/bookmarks/**', (route) =>
      route.fulfill({ status: 503, json: { message: 'Back soon.' } }),
    );
  await breakService();
  await submitName(page, 'Everything');
  await expect(dialogOf(page).getByRole('alert')).toHaveText(/The view was not saved.*Back soon/);
  await page.unrouteAll();
  // The second try arrives, and its answer is lost.
  await page.route('**/api/bookmarks/bookmarks/*', async (route) => {
    if (route.request().method() !== 'PUT') return route.continue();
    await route.fetch();
    await route.abort();
  });
  await page.keyboard.press('Enter');
  await expect(dialogOf(page).getByRole('alert')).toContainText('could not be reached');
  await page.unrouteAll();
  await page.keyboard.press('Enter');
  await expect(dialogOf(page)).toBeHidden();

  // A name that turns out to be taken, once the list has come, replaces nothing unasked.
  let sendList;
  const list = new Promise((resolve) => (sendList = resolve));
  await page.route('**/api/bookmarks/bookmarks', (route) => list.then(() => route.continue()));
  await page.reload();
  await expect(filter(page)).toBeVisible();
  await submitName(page, 'Everything');
  sendList();
  await expect(dialogOf(page).getByRole('alert')).toContainText('Press Replace');
  await page.unrouteAll({ behavior: 'wait' });

  await breakService();
  await page.goto(url);
  await expect(shortcutsOf(page)).toContainText('They could not be loaded.');
  await page.unrouteAll();
  await expect(shortcutsOf(page).getByRole('link')).toHaveText([/Everything/]);
  await expectAccessible(page);
});

test('a view reopens on the facility that was chosen inside the app, and a flag sorts the list', async ({
  page,
  serve,
}) => {
  const { url } = await serve({ services: true });
  const title = page.getByRole('heading', { level: 1 });
  await signIn(page, `${url}/apps/work-orders?context=p-1001`);
  await expect(title).toHaveText('Alder Bay Workshop 1');
  await page.getByRole('button', { name: 'Change facility' }).click();
  await page.getByRole('dialog').getByRole('listitem').nth(1).getByRole('button').click();
  await expect(title).not.toHaveText('Alder Bay Workshop 1');
  const chosen = await title.innerText();
  await saveView(page, 'Second site');
  await page.goto(url + ORDERS);
  await expect(orders(page).first()).toHaveText('Check fire dampers');

  await page.getByRole('button', { name: /^Account/ }).click();
  await page.getByRole('switch', { name: 'High priority first' }).click();
  await expect(page.getByRole('list', { name: 'Work orders' }).getByRole('listitem').first()).toContainText(
    'High priority',
  );
  await openFromPalette(page, 'Second site');
  await expect(title).toHaveText(chosen);

  await orders(page).first().click();
  const notes = page.getByLabel('Notes');
  const saved = await notes.inputValue();
  await saveView(page, 'One order');
  // The first time only the query changes, and the second time nothing does.
  for (const edit of ['First edit', 'Second edit']) {
    await notes.fill(edit);
    await openFromPalette(page, 'One order');
    await page.getByRole('button', { name: 'Discard changes' }).click();
    await expect(notes).toHaveValue(saved);
  }
});
