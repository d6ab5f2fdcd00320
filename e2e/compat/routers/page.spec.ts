import type { Page } from '@playwright/test';
import { CONTEXT } from '../../support/host-page.ts';
import { holdRequest } from '../../support/index.ts';
import { choose, expect, follow, go, open, test } from './suite.ts';

const loaded = (page: Page, path: string) =>
  expect(page.getByRole('heading', { name: path, exact: true })).toBeAttached();
const scrolled = (page: Page, top: number) =>
  expect.poll(() => page.evaluate(() => Math.round(scrollY))).toBe(top);

/** With the bare mouse, since a locator's click may scroll the page to centre its element first. */
async function clickInHeader(page: Page, role: 'link' | 'button', name: RegExp) {
  const { x, y } = await page.getByRole(role, { name }).boundingBox();
  await page.mouse.click(x + 8, y + 8);
}

/** Firefox cannot be told to emulate print, so there the rules for print are made to apply on screen. */
async function emulatePrint(page: Page, browserName: string) {
  if (browserName !== 'firefox') return page.emulateMedia({ media: 'print' });
  await page.locator('portico-portal').evaluate(({ shadowRoot }) => {
    const sheets = [...document.adoptedStyleSheets, ...shadowRoot.adoptedStyleSheets];
    for (const { media } of sheets.flatMap(({ cssRules }) => [...cssRules])) {
      if (media?.mediaText === 'print') media.mediaText = 'all';
    }
  });
}

/** The heading is just below the header: neither under it, nor somewhere down the page. */
async function expectBelowHeader(page: Page, text: string) {
  const gap = async () => {
    const [header, heading] = await Promise.all([
      page.getByRole('banner').boundingBox(),
      page.getByText(text).boundingBox(),
    ]);
    return Math.round(heading.y - header.y - header.height);
  };
  await expect.poll(gap).toBe(16);
}

test('a link to a fragment fires hashchange, unless the app handles it at the document @firefox', async ({
  page,
}) => {
  await page.goto('/apps/plain?context=p1');
  await loaded(page, '/');
  await follow(page, 'Toggle');
  await expect(page).toHaveURL('/apps/plain?context=p1');
  await follow(page, 'Two');
  await expect(page).toHaveURL('/apps/plain?context=p1#/two');
  await follow(page, 'End');
  await expect(page.locator(':target')).toHaveText('The end');
  await go(page, -1);
  await expect.poll(() => page.evaluate('probes.plain.heard')).toEqual(['#/two', '#end', '#/two']);
});

test('a fragment’s heading shows below the header, however it is reached @firefox', async ({ page }) => {
  await page.goto('/apps/lit/guide#safety');
  await expectBelowHeader(page, 'Safety first');
  await open(page, '/apps/vue-fresh');
  await follow(page, 'Safety');
  await expectBelowHeader(page, 'Safety first');
  await open(page, '/apps/plain');
  await loaded(page, '/');
  await follow(page, 'End');
  await expectBelowHeader(page, 'The end');
  await go(page, -1);
  await scrolled(page, 0);
  await follow(page, 'Other end');
  await loaded(page, '/other');
  await expectBelowHeader(page, 'The end');

  await go(page, -1);
  await loaded(page, '/');
  await follow(page, 'By script');
  await expectBelowHeader(page, 'The end');
});

test('Back, Forward and a reload return to the same place, in content that comes late @firefox', async ({
  page,
}) => {
  await page.goto('/apps/plain?context=p1');
  await loaded(page, '/');
  await page.evaluate(() => scrollTo(0, 1200));
  await follow(page, 'Other');
  await loaded(page, '/other');
  await scrolled(page, 0);
  await page.evaluate(() => scrollTo(0, 700));
  await go(page, -1);
  await loaded(page, '/');
  await scrolled(page, 1200);
  await page.reload();
  await loaded(page, '/');
  await scrolled(page, 1200);
  await go(page, 1);
  await loaded(page, '/other');
  await scrolled(page, 700);

  await clickInHeader(page, 'link', /^Home/);
  await go(page, -1);
  await loaded(page, '/other');
  await scrolled(page, 700);
});

test('the header’s controls, by mouse or keyboard, leave the position alone @firefox', async ({ page }) => {
  await page.goto('/apps/plain?context=p1');
  await loaded(page, '/');
  await page.evaluate(() => scrollTo(0, 1200));
  await clickInHeader(page, 'button', /^Context/);
  await page.keyboard.type('Kestrel');
  await expect(page.getByRole('option').first()).toContainText('Kestrel');
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL('/apps/plain?context=p2');
  await page.getByRole('link', { name: 'Two' }).focus();
  for (const key of ['Shift+Tab', 'Shift+Tab', 'Control+K', 'Escape']) await page.keyboard.press(key);
  await expect(page.getByRole('banner').locator(':focus').first()).toBeVisible();
  await scrolled(page, 1200);
});

test('an app’s title stays while it shows, and only then @firefox', async ({ page }) => {
  const { held: items } = await holdRequest(page, '**/items.json');
  await page.route('**/portal.config.json', async (route) => {
    const config = await (await route.fetch()).json();
    await route.fulfill({ json: { ...config, context: { items: '/items.json' } } });
  });
  await page.goto('/apps/plain-titled-kept?context=p1', { waitUntil: 'commit' });
  await expect(page).toHaveTitle('Its own');
  await (await items).fulfill({ json: CONTEXT.items });
  await expect(page.getByRole('button', { name: 'Context: Blåhval' })).toBeVisible();
  await expect(page).toHaveTitle('Its own');

  await open(page, '/apps/plain');
  await expect(page).toHaveTitle('plain · Blåhval · Portico');
  await choose(page, 'p3');
  await expect(page).toHaveTitle('plain · Paper study · Portico');
  await page.evaluate("probes.plain.setTitle('For this mount')");
  await open(page, '/apps/plain-titled-kept');
  await expect(page).toHaveTitle('Its own, on p3');
  await open(page, '/apps/plain');
  await expect(page).toHaveTitle('plain · Paper study · Portico');
});

test('a print in the dark theme has dark text, and no controls of the shell @firefox', async ({
  page,
  browserName,
}) => {
  await page.goto('/');
  await page.evaluate(() => localStorage.setItem('portico.preferences:/:', '{"version":1,"theme":"dark"}'));
  await page.goto('/apps/lit');
  const heading = page.getByRole('heading', { name: 'list' });
  await expect(heading).toHaveCSS('color', 'rgb(232, 235, 241)');
  await page.locator('portico-portal').evaluate(({ modules: { event } }) => {
    void event.dispatchEvent('onNotification', { detail: { title: 'Saved', level: 'warning' } });
  });
  await expect(page.getByText('Saved')).toBeVisible();
  await emulatePrint(page, browserName);
  await expect(heading).toHaveCSS('color', 'rgb(26, 32, 48)');
  await expect(page.getByText('Saved')).toBeHidden();
  await expect(page.getByRole('button')).toHaveCount(0);
  await open(page, '/');
  await expect(page.getByRole('link', { name: 'lit', exact: true }).first()).toBeVisible();
  await expect(page.getByRole('button').or(page.getByRole('searchbox'))).toHaveCount(0);
});
