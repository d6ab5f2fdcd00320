import AxeBuilder from '@axe-core/playwright';
import { pickContext } from '../../support/index.ts';
import { STRICT_POLICY } from '../../support/site.ts';
import { expect, frameOf, go, reportsIn, test } from './suite.ts';

const line = () => '';
const heading = (page) => frameOf(page).getByRole('heading');
const newTabLink = (page) => page.getByRole('link', { name: 'Open in a new tab' });

test('a URL is filled in with the context, follows it, and asks for one @firefox', async ({
  page,
  framed,
}) => {
  const entry = '/sites/{context.id}/?name={context.title}&lang={locale}';
  const { url, site } = await framed({ app: { entry, contextTypes: ['facility'] }, line });
  const north = '/sites/f1/?name=North%20quay&lang=en';
  await page.goto(`${url}/apps/site`);
  await expect(page.getByText('Choose a context to open Site.')).toBeVisible();
  await pickContext(page, 'Blåhval');
  await expect(heading(page)).toHaveText(north);
  await expect(newTabLink(page)).toHaveAttribute('href', site.origin + north);
  await expect(page.getByText('Choose a context')).toBeHidden();
  await pickContext(page, 'Kestrel');
  await expect(heading(page)).toContainText('/sites/f3/');
  await go(page, -1);
  await expect(heading(page)).toHaveText(north);
  await go(page, -1);
  await expect(page.getByText('Choose a context to open Site.')).toBeVisible();
  expect(site.requests).toEqual([north, '/sites/f3/?name=Ridge%20mast&lang=en', north]);
});

test('a site that refuses to be framed has a link to a new tab @firefox', async ({ page, framed }) => {
  const refuse = (_request, response) => response.writeHead(200, { 'x-frame-options': 'DENY' }).end();
  const { url, site } = await framed({ pages: { '*': refuse } });
  await page.goto(`${url}/apps/site/list`);
  await expect(newTabLink(page)).toHaveAttribute('href', `${site.origin}/list`);
  await expect(page.getByText('Loading…').filter({ visible: true })).toHaveCount(0);
});

test.describe(() => {
  test.use({ policyViolations: [async ({}, use) => use([]), { auto: true }] }); // oxlint-disable-line no-empty-pattern

  test("a refusal by the portal's own policy is named @firefox", async ({ page, framed }) => {
    const { url, site } = await framed({ policy: `${STRICT_POLICY}; frame-src 'self'` });
    await page.goto(`${url}/apps/site`);
    await expect(page.getByText(`refuses a frame on ${site.origin}`)).toBeVisible();
    await expect(newTabLink(page)).toBeVisible();
    expect(await reportsIn(page)).toEqual([expect.stringContaining('add that origin to frame-src')]);
  });
});

test('a slip in the manifest is named', async ({ page, framed }) => {
  for (const [app, message] of [
    [{ entry: '/?id={context.ID}' }, 'unknown placeholder {context.ID}'],
    [{ frame: { scopes: 'api://site/read' } }, '"frame.scopes" should be a list'],
  ]) {
    await page.goto(`${(await framed({ app })).url}/apps/site`);
    await expect(page.getByRole('alert')).toContainText(message);
  }
});

test('with no script, each press of Sign in gives one reload', async ({ page, framed }) => {
  const { url, site } = await framed({ app: { frame: { signIn: '/login' } }, line });
  await page.goto(`${url}/apps/site/list`);
  for (const presses of [1, 2]) {
    const opening = page.waitForEvent('popup');
    await page.getByRole('button', { name: 'Sign in' }).click();
    const popup = await opening;
    await expect(popup.getByRole('heading')).toHaveText('/login');
    expect(await popup.evaluate(() => window.opener)).toBeNull();
    await popup.close();
    await expect.poll(() => site.requests.filter((path) => path === '/list').length).toBe(presses + 1);
  }
  const axe = new AxeBuilder({ page }).setLegacyMode().disableRules('page-has-heading-one');
  expect((await axe.analyze()).violations).toEqual([]);
  expect(site.requests).toEqual(['/list', '/login', '/list', '/login', '/list']);
});

test('an app in a tab opens from its card and from the palette, with its context', async ({
  page,
  framed,
}) => {
  const app = { dom: 'tab', entry: '/?at={context.id}' };
  const opened = async (act) => {
    const [tab] = await Promise.all([page.context().waitForEvent('page'), act()]);
    const address = await tab.getByRole('heading').textContent();
    expect(await tab.evaluate(() => window.opener)).toBeNull();
    await tab.close();
    return address;
  };
  const { url } = await framed({ app, line });
  await page.goto(`${url}/?context=p1`);
  const card = page.locator('[part=card]').getByRole('link', { name: 'Site' });
  await expect(card).toHaveAttribute('target', '_blank');
  expect(await opened(() => card.click())).toBe('/?at=p1');
  await expect(page).toHaveURL(`${url}/?context=p1`);

  await page.goto(`${(await framed({ app: { ...app, contextTypes: ['facility'] }, line })).url}/?context=p2`);
  await page.getByRole('button', { name: /^Context: Kestrel/ }).waitFor();
  await page.keyboard.press('Control+k');
  expect(await opened(() => page.getByRole('option', { name: 'Site' }).click())).toBe('/?at=f3');
  await page.reload();
  expect(await opened(() => page.getByRole('link', { name: 'Open Site' }).click())).toBe('/?at=f3');
  expect(page.context().pages()).toHaveLength(1);
});
