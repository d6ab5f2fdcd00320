import { pickContext } from '../../support/index.ts';
import { goHome, openFromPalette, saveView } from '../saved/steps.ts';
import { expect, expectAt, follow, frameOf, go, inFrame, LINKS, ROUTER, test } from './suite.ts';

const draft = (page) => frameOf(page).getByLabel('Draft');
const launcher = (page) => page.locator('[part=launcher]');
const openSite = (page) => page.locator('[part=card]').getByRole('link', { name: 'Site' }).click();

test("a server's pages are the portal's routes, and each Back is one press @firefox", async ({
  page,
  framed,
}) => {
  const { url } = await framed();
  await page.goto(url);
  await openSite(page);
  await expectAt(page, '/');
  await follow(page, 'List');
  await expectAt(page, '/list');
  await follow(page, 'Moved');
  await expectAt(page, '/list/8');
  await inFrame(page, () => void setTimeout(() => (location.href = '?page=2')));
  await expectAt(page, '/list/8?page=2');
  await follow(page, 'End');
  await expectAt(page, '/list/8?page=2', '/list/8?page=2#end');
  await goHome(page);
  await expect(launcher(page)).toBeVisible();

  await go(page, -1);
  await expectAt(page, '/list/8?page=2', '/list/8?page=2#end');
  for (const address of ['/list/8?page=2', '/list/8', '/list', '/']) {
    await go(page, -1);
    await expectAt(page, address);
  }
  await go(page, 1);
  await expectAt(page, '/list');
  await page.reload();
  await expectAt(page, '/list');
  await go(page, -2);
  await expect(launcher(page)).toBeVisible();
});

test('a router keeps its document and its state on Back, also after a reload @firefox', async ({
  page,
  framed,
}) => {
  const { url, site } = await framed({ pages: { '*': ROUTER } });
  await page.goto(`${url}/apps/site`);
  await follow(page, 'List');
  await follow(page, 'Seven');
  await expectAt(page, '/list/7');
  await inFrame(page, () => history.back());
  await expectAt(page, '/list');
  expect(await inFrame(page, () => history.state)).toEqual({ opened: '/list' });

  await page.reload();
  await draft(page).fill('kept');
  await go(page, 1);
  await expectAt(page, '/list/7');
  await go(page, -2);
  await expectAt(page, '/');
  await expect(draft(page)).toHaveValue('kept');
  expect(site.requests).toEqual(['/', '/list']);
});

test("a page's own parameters and the portal's stay apart", async ({ page, framed }) => {
  const { url, site } = await framed({ pages: { '*': '<a href="/find?context=mine&q=a%20b">Find</a>' } });
  await page.goto(`${url}/apps/site/list?context=p1`);
  await follow(page, 'Find');
  await expectAt(page, '/find?context=mine&q=a%20b', '/find?_context=mine&q=a%20b&context=p1');
  await pickContext(page, 'Kestrel');
  await expect(page).toHaveURL(/context=p2/);
  await page.reload();
  await expectAt(page, '/find?context=mine&q=a%20b', '/find?_context=mine&q=a%20b&context=p2');
  expect(site.requests).toEqual(['/list', '/find?context=mine&q=a%20b', '/find?context=mine&q=a%20b']);
});

test('Back returns to where a long page was scrolled @firefox', async ({ page, framed }) => {
  const { url } = await framed({ pages: { '/': `<div style="height:3000px"></div>${LINKS}` } });
  await page.goto(`${url}/apps/site`);
  await follow(page, 'Seven');
  await expectAt(page, '/list/7');
  await go(page, -1);
  await expectAt(page, '/');
  await expect(frameOf(page).getByRole('link', { name: 'Seven' })).toBeInViewport();
});

test('Back and Forward put back what was typed in a form, except for secrets @firefox', async ({
  page,
  framed,
}) => {
  const form = `${LINKS}<form method="post">
    <input name="title" value="Old"> <input name="title"> <input name="pin" type="password"> <input name="code" autocomplete="off">
    <input name="urgent" type="checkbox"> <select name="crew"><option>A<option>B</select></form>`;
  await page.goto(`${(await framed({ pages: { '*': form } })).url}/apps/site`);
  const controls = frameOf(page).locator('form > *');
  const values = () => controls.evaluateAll((all) => all.map((each) => each.checked || each.value));
  for (const index of [1, 2, 3]) await controls.nth(index).fill('typed');
  await controls.nth(4).check();
  await controls.nth(5).selectOption('B');
  await follow(page, 'List');
  await expectAt(page, '/list');
  await controls.first().fill('New');
  await go(page, -1);
  await expectAt(page, '/');
  await expect.poll(values).toEqual(['Old', 'typed', '', '', true, 'B']);
  await go(page, 1);
  await expectAt(page, '/list');
  await expect.poll(values).toEqual(['New', '', '', '', 'on', 'A']);
});

test('a kept frame keeps its page, and says when it is hidden @firefox', async ({ page, framed }) => {
  const { url, site } = await framed({ app: { keepAlive: true } });
  await page.goto(`${url}/apps/site/list/7`);
  await draft(page).fill('kept');
  await goHome(page);
  await expect(page).toHaveTitle('Portico');
  await expect.poll(() => inFrame(page, () => portico.hidden)).toBe(true);
  await inFrame(page, () => void (document.title = '/list/7'));
  await openSite(page);
  await expectAt(page, '/list/7');
  await expect(draft(page)).toHaveValue('kept');
  expect(await inFrame(page, () => portico.hidden)).toBe(false);
  expect(site.requests).toEqual(['/list/7']);
});

test('a view of a frame is saved, and opens from the palette on Ctrl+K in the frame @firefox', async ({
  page,
  framed,
}) => {
  const { url } = await framed();
  await page.goto(`${url}/apps/site/list?status=open&context=p1`);
  await expectAt(page, '/list?status=open', '/list?status=open&context=p1');
  await saveView(page, 'Open permits');
  await follow(page, 'Seven');
  await pickContext(page, 'Kestrel');
  await expectAt(page, '/list/7', '/list/7?context=p2');
  await draft(page).click();
  await page.keyboard.press('Control+k');
  await expect(page.getByRole('combobox', { name: /^Search a/ })).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(draft(page)).toBeFocused();
  await openFromPalette(page, 'Open permits');
  await expect(frameOf(page).getByRole('heading')).toHaveText('/list?status=open');
  await expect(page).toHaveURL(/list\?status=open&context=p1&bookmarkId=/);
});

test('a frame has the keys as it opens, and as it is shown again @firefox', async ({ page, framed }) => {
  const pages = {
    '/': '<p></p><script>onkeydown = ({ key }) => document.querySelector("p").append(key)</script>',
  };
  await page.goto((await framed({ app: { keepAlive: true }, pages })).url);
  for (const key of ['a', 'b']) {
    await openSite(page);
    await expect.poll(() => inFrame(page, () => document.hasFocus())).toBe(true);
    await page.keyboard.press(key);
    await goHome(page);
    await expect(launcher(page)).toBeVisible();
    await page.keyboard.press('x');
  }
  await expect(frameOf(page).locator('p')).toHaveText('ab');
});

test('a click in the frame closes the portal’s menu', async ({ page, framed }) => {
  await page.goto(`${(await framed()).url}/apps/site`);
  await page.getByRole('button', { name: /^Context/ }).click();
  await expect(page.getByRole('combobox', { name: 'Search contexts' })).toBeFocused();
  await draft(page).click();
  await expect(page.getByRole('combobox', { name: 'Search contexts' })).toBeHidden();
  await expect(draft(page)).toBeFocused();
});

test('a link for the top window, a download and a Navigation API router work as on a page @firefox', async ({
  page,
  framed,
}) => {
  const body = `
    <a href="/list" target="_top">Top</a> <a href="/empty">Empty</a> <a href="/soft">Soft</a>
    <script>
      navigation.addEventListener('navigate', (event) => {
        if (!event.destination.url.endsWith('/soft')) return;
        event.intercept({ handler: async () => void (document.querySelector('h1').textContent = document.title = '/soft') });
      });
    </script>`;
  const errors = [];
  page.on('pageerror', ({ message }) => errors.push(message));
  const empty = (_request, response) => response.writeHead(204).end();
  const { url, site } = await framed({ pages: { '*': body, '/empty': empty } });
  await page.goto(`${url}/apps/site`);
  await follow(page, 'Top');
  await expectAt(page, '/list');
  await follow(page, 'Empty');
  await expect.poll(() => site.requests).toContain('/empty');
  await follow(page, 'Soft');
  await expectAt(page, '/soft');
  await go(page, -2);
  await expectAt(page, '/');
  expect(site.requests).not.toContain('/soft');
  expect(errors).toEqual([]);
});
