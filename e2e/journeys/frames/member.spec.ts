import { CONTEXT, html, reportsOf } from '../../support/host-page.ts';
import { pickContext } from '../../support/index.ts';
import { goHome } from '../saved/steps.ts';
import { expect, expectAt, follow, frameOf, go, inFrame, LINKS, ROUTER, test } from './suite.ts';

const contextIn = (page) => inFrame(page, () => portico.context?.id);
const question = (page) => page.getByRole('dialog', { name: 'You have unsaved changes' });
const stay = (page) => question(page).getByRole('button', { name: 'Stay' }).click();
const leave = (page) => question(page).getByRole('button', { name: 'Discard changes' }).click();
const choose = (page, id) =>
  inFrame(page, (chosen) => portico.setContext(chosen).catch(({ reason }) => reason), id);

test('the context is resolved to the manifest’s types, and a choice goes up or is vetoed @firefox', async ({
  page,
  framed,
}) => {
  const listener = `<output></output><script>
    document.addEventListener('portico-context', ({ detail }) => document.querySelector('output').append(detail?.id ?? 'none', ' '));
  </script>`;
  const { url } = await framed({ app: { contextTypes: ['facility'] }, pages: { '/': listener } });
  await page.goto(`${url}/apps/site?context=p1`);
  await expect.poll(() => contextIn(page)).toBe('f1');
  expect(await choose(page, 'f3')).toBeUndefined();
  await expect(page.getByRole('button', { name: /^Context/ })).toContainText('Kestrel');

  await page.locator('portico-portal').evaluate(({ modules }) => {
    window.endVeto = modules.event.addEventListener('onCurrentContextChange', (event) =>
      event.preventDefault(),
    );
  });
  expect(await choose(page, 'f2')).toBe('vetoed');
  await page.evaluate(() => window.endVeto());
  expect(await choose(page, 'missing')).toBe('unresolvable');
  expect(await choose(page, null)).toBeUndefined();
  await expect(frameOf(page).locator('output')).toHaveText('f1 f3 none');
});

test('with levels, a frame takes its item from the line through the picked one', async ({ page, framed }) => {
  const context = { ...CONTEXT, levels: ['project', 'facility'] };
  const { url } = await framed({ app: { contextTypes: ['facility'] }, config: { context } });
  await page.goto(`${url}/apps/site?context=f2`);
  await expect.poll(() => contextIn(page)).toBe('f2');
});

test('setDirty guards links, Back and the context @firefox', async ({ page, framed }) => {
  await page.goto((await framed()).url);
  await page.getByRole('link', { name: 'Site' }).click();
  await inFrame(page, () => portico.setDirty(true));
  for (const attempt of [() => goHome(page), () => go(page, -1), () => pickContext(page, 'Kestrel')]) {
    await attempt();
    await stay(page);
    await expectAt(page, '/');
  }
  await inFrame(page, () => {
    document.addEventListener('portico-discard', () => {
      portico.setDirty(false);
      document.querySelector('h1').append(' discarded');
    });
  });
  await pickContext(page, 'Kestrel');
  await leave(page);
  await expect(frameOf(page).getByRole('heading')).toHaveText('/ discarded');
  await goHome(page);
  await expect(page.locator('iframe')).toHaveCount(0);
});

for (const [style, handler] of Object.entries({
  preventDefault: "addEventListener('beforeunload', (event) => ask() && event.preventDefault())",
  returnValue: "addEventListener('beforeunload', (event) => ask() && (event.returnValue = 'Unsaved'))",
  onbeforeunload: "onbeforeunload = () => (ask() ? 'Unsaved' : undefined)",
})) {
  test(`a beforeunload handler with ${style} is a guard, called only on leaving @firefox`, async ({
    page,
    framed,
  }) => {
    const body = `${ROUTER}<script>
      window.calls = 0;
      const ask = () => ++calls && document.querySelector('input').value;
      ${handler};
    </script>`;
    await page.goto(`${(await framed({ pages: { '*': body } })).url}/apps/site`);
    await frameOf(page).getByLabel('Draft').fill('unsaved');
    await follow(page, 'List');
    await expectAt(page, '/list');
    await go(page, -1);
    await expectAt(page, '/');
    expect(await inFrame(page, () => window.calls)).toBe(0);

    await pickContext(page, 'Kestrel');
    await stay(page);
    await expect(question(page)).toBeHidden();
    expect(await inFrame(page, () => window.calls)).toBe(1);
    await goHome(page);
    await leave(page);
    await expect(page.locator('iframe')).toHaveCount(0);
  });
}

test('a frame follows the theme, and sends a notification as text', async ({ page, framed }) => {
  await page.goto(`${(await framed()).url}/apps/site`);
  expect(await inFrame(page, () => portico.theme)).toBe('light');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(() => inFrame(page, () => portico.theme)).toBe('dark');
  await inFrame(page, () =>
    portico.dispatchEvent('onNotification', { title: '<b>Saved</b>', level: 'success' }),
  );
  await expect(page.locator('[part=notification]')).toContainText('<b>Saved</b>');
});

test('with layout "page" the frame is as high as its content @firefox', async ({ page, framed }) => {
  const pages = { '/': '<div style="height:2000px"></div>', '/tall': '<div style="min-height:100vh"></div>' };
  const { url } = await framed({ app: { layout: 'page' }, pages });
  const height = async () => (await page.locator('iframe').boundingBox()).height;
  await page.goto(`${url}/apps/site`);
  await expect.poll(height).toBeGreaterThan(2000);
  await inFrame(page, () => document.querySelector('div').remove());
  await expect.poll(height).toBeLessThan(150);

  // Content that is sized by the viewport always overflows it by its heading.
  await page.goto(`${url}/apps/site/tall`);
  await expect(page.locator('iframe')).toHaveAttribute('style', /flex/);
  const first = await height();
  await inFrame(page, async () => {
    for (let frames = 0; frames < 10; frames++) await new Promise(requestAnimationFrame);
  });
  expect(await height()).toBe(first);
});

test('with layout "page" the portal scrolls to a fragment @firefox', async ({ page, framed }) => {
  const pages = {
    '/': '<p style="height:2000px"></p><p id="start" style="height:2000px"><a href="#end">End</a></p><p id="end">Last</p>',
  };
  await page.goto(`${(await framed({ app: { layout: 'page' }, pages })).url}/apps/site#start`);
  await expect.poll(() => page.evaluate(() => Math.floor(scrollY / 1000))).toBe(2);
  await follow(page, 'End');
  await expect.poll(() => page.evaluate(() => Math.floor(scrollY / 1000))).toBe(3);
  await go(page, -1);
  await expect.poll(() => page.evaluate(() => Math.floor(scrollY / 1000))).toBe(2);
});

test('a frame in an app routes under it, hears its props, and survives a move of its outlet', async ({
  page,
  framed,
}) => {
  const { url, site } = await framed();
  await page.goto(`${url}/apps/plain/inner/list`);
  await page.getByRole('button', { name: 'plain clicked' }).evaluate((button) => {
    const outlet = Object.assign(document.createElement('portico-app'), { app: 'site', basename: 'inner' });
    outlet.props = { size: 1, onClose() {} };
    button.after((window.outlet = outlet));
  });
  expect(await inFrame(page, () => [location.pathname, portico.props])).toEqual(['/list', { size: 1 }]);
  await page.evaluate(() => (window.outlet.props = { size: 2 }));
  await expect.poll(() => inFrame(page, () => portico.props.size)).toBe(2);
  await follow(page, 'Seven');
  await expect(page.getByText('plain at /inner/list/7')).toBeVisible();
  await expect(page).toHaveTitle('plain · Portico');

  await page.evaluate(() => window.outlet.parentNode.prepend(window.outlet));
  await expect.poll(() => site.requests.filter((path) => path === '/list/7').length).toBe(2);
  await expect(frameOf(page).getByRole('heading')).toHaveText('/list/7');
  await go(page, -1);
  await expect(frameOf(page).getByRole('heading')).toHaveText('/list');
});

test('on a host page a frame joins if it lists the page, and leaves its history and title alone @firefox', async ({
  page,
  framed,
  serve,
}) => {
  const host = await serve();
  const line = (portal) =>
    `<script src="${portal}/frame.js" data-allow="https://other.example, ${host.url}/"></script>`;
  const { url } = await framed({ line, pages: { '*': LINKS } });
  host.files['/host.html'] = html(
    `<script src="${url}/embed.js"></script><portico-app app="site"></portico-app>`,
  );
  await page.goto(`${host.url}/host.html`);
  const entries = await page.evaluate(() => history.length);
  await page.evaluate(() => window.portico.setContext('p2'));
  await expect.poll(() => contextIn(page)).toBe('p2');
  await follow(page, 'Seven');
  await expect(frameOf(page).getByRole('heading')).toHaveText('/list/7');
  await inFrame(page, () => history.back());
  await expect(frameOf(page).getByRole('heading')).toHaveText('/');
  expect(await page.evaluate(() => [history.length, document.title, location.pathname])).toEqual([
    entries,
    'Host',
    '/host.html',
  ]);
  expect(await reportsOf(page)).toEqual([]);
});

test('an override points a frame at another site, and the inspector lists it', async ({
  page,
  framed,
  serve,
}) => {
  const { url, site } = await framed({ config: { allowOverrides: true } });
  const local = { appKey: 'site', displayName: 'Site', dom: 'frame', contextTypes: ['facility'] };
  const other = await serve({
    files: { '/site.json': { ...local, build: { entryPoint: `${site.origin}/local/` } } },
  });
  await page.goto(`${url}/apps/site?context=p1`);
  await page.locator('portico-portal').evaluate((portal) => portal.inspect());
  await page.getByRole('tab', { name: 'Overrides' }).click();
  await page.getByLabel(/manifest/i).fill(`${other.url}/site.json`);
  await page.keyboard.press('Enter');
  await expect(frameOf(page).getByRole('heading')).toHaveText('/local/');
  await expect.poll(() => contextIn(page)).toBe('f1');
});
