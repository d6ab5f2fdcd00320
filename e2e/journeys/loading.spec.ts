import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CONTEXT, html, openHost } from '../support/host-page.ts';
import { expect, manifest, test } from '../support/index.ts';
import { ROOT } from '../support/paths.ts';

const plain = (appKey, extra) => manifest('loading/plain', { appKey, ...extra });
const follower = (appKey, types) =>
  manifest('loading/follower', { appKey, config: { environment: { types } } });
const logOf = (page) => page.evaluate(() => window.log ?? []);
const show = (page, app) => page.locator('portico-app').evaluate((outlet, key) => (outlet.app = key), app);
const visit = (page, path) =>
  page.locator('portico-portal').evaluate((portal, to) => portal.modules.navigation.push(to), path);

test('one app in two outlets is downloaded once, and has separate state', async ({ page, serve }) => {
  const site = await openHost({ page, serve }, '<portico-app app="a"></portico-app>'.repeat(2), {
    apps: [plain('a')],
  });
  await page.getByRole('button').first().click();
  await expect(page.getByRole('button')).toHaveText(['a clicked 1', 'a clicked 0']);
  expect(site.requests.filter((path) => path.includes('plain.js'))).toHaveLength(1);
});

test('two versions of an app each run their own code @firefox', async ({ page, serve }) => {
  const body =
    '<portico-app app="app"></portico-app><portico-app src="/fixtures/loading/v2/app.js"></portico-app>';
  await openHost({ page, serve }, body, { apps: [manifest('loading/v1/app')] });
  await expect(page.getByText('Code of version')).toHaveText(['Code of version 1', 'Code of version 2']);
});

test('two apps with one inner tag both work, or the later one names the tag @firefox', async ({
  page,
  serve,
}) => {
  const first = manifest('loading/v1/inner-tag', {
    appKey: 'one',
    config: { environment: { inner: 'two' } },
  });
  await openHost({ page, serve }, '<portico-app app="one"></portico-app>', {
    apps: [first, manifest('loading/v2/inner-tag', { appKey: 'two' })],
  });
  await expect(page.getByText('Badge 1')).toBeVisible();
  if (await page.evaluate(() => 'initialize' in customElements))
    await expect(page.getByText('Badge 2')).toBeVisible();
  else
    await expect(page.getByRole('alert')).toContainText(
      'App "two" could not render: <status-badge> is already defined',
    );
});

test("an app with inner elements also gets the page's, whenever they are defined @firefox", async ({
  page,
  serve,
}) => {
  const apps = [manifest('loading/mixed-elements', { appKey: 'app' })];
  await openHost({ page, serve }, '<portico-app app="app"></portico-app>', { apps });
  await expect(page.locator('portico-app p')).toHaveText('own early');
  await page.getByRole('button', { name: 'Define' }).click();
  await expect(page.locator('portico-app p')).toHaveText('own early late');
});

test('a root of your own routes under the folder of <base href>', async ({ page, serve }) => {
  const root = '<script src="/embed.js"></script><portico-root config="/portal.config.json"></portico-root>';
  const site = await serve({
    config: { apps: [] },
    files: { '/own/page.html': html(root, '<base href="/own/">') },
  });
  await page.goto(`${site.url}/own/page.html`);
  await expect(page.locator('portico-root')).toHaveAttribute('state', 'ready');
  const route = await page
    .locator('portico-root')
    .evaluate(({ modules: { navigation } }) => [navigation.basename, navigation.path.pathname]);
  expect(route).toEqual(['/own', '/page.html']);
});

test('an app from a second origin finds its chunks, images and styles on a deep route', async ({
  page,
  serve,
}) => {
  const cdn = await serve({
    files: {
      '/fixtures/loading/feed.json': [manifest('assets', { build: { entryPoint: 'assets/app.js' } })],
    },
  });
  const site = await serve({
    config: { apps: `${cdn.url}/fixtures/loading/feed.json` },
    files: { '/fixtures/loading/dependency/library.js': null },
  });
  await page.goto(`${site.url}/apps/assets/deep/route/7`);
  await expect(page.getByText('From the library')).toBeVisible();
  await expect(page.getByAltText('Dot')).toHaveJSProperty('naturalWidth', 7);
  await expect(page.getByAltText('Dot')).toHaveCSS('border-top-width', '3px');
});

test('an element from a published package mounts unmodified, and takes props', async ({ page, serve }) => {
  const bundle = readFileSync(join(ROOT, 'node_modules/@github/relative-time-element/dist/bundle.js'));
  const apps = [manifest('time', { tagName: 'relative-time', build: { entryPoint: '/vendor.js' } })];
  const props = { datetime: '2020-05-17T12:00:00Z', format: 'datetime', innerHTML: '<b>Markup</b>' };
  await openHost(
    { page, serve },
    `<portico-app app="time" props='${JSON.stringify(props)}'></portico-app>`,
    { apps },
    { '/vendor.js': bundle },
  );
  await expect(page.locator('relative-time')).toContainText('May 17, 2020');
  await expect(page.locator('b')).toHaveCount(0);
});

test('an app with its own copy of the modules works as one without', async ({ page, serve }) => {
  const apps = [manifest('loading/own-copy', { config: { endpoints: { api: '/service' } } })];
  const site = await openHost({ page, serve }, '<portico-app></portico-app>', { apps });
  await page.evaluate(() => document.addEventListener('portico:ask', (event) => event.preventDefault()));
  await show(page, 'own-copy');
  await expect(
    page.getByText(JSON.stringify([['facility'], true, `${site.url}/service/missing.json`, true])),
  ).toBeVisible();
});

test('an outlet with no provider says so, and mounts once when one arrives', async ({ page, serve }) => {
  await page.clock.install();
  await openHost({ page, serve }, '', { apps: [plain('a')] });
  await page.evaluate(async () => {
    await window.portico.ready;
    // Keeps the page's own provider out of reach.
    const island = document.body.appendChild(document.createElement('div'));
    island.addEventListener('context-request', (event) => event.stopPropagation());
    const late = island.appendChild(document.createElement('late-root'));
    late.setAttribute('config', '/portal.config.json');
    late.append(Object.assign(document.createElement('portico-app'), { app: 'a' }));
  });
  await expect(page.locator('portico-app')).toHaveAttribute('state', 'loading');
  await page.clock.fastForward(3000);
  await expect(page.getByRole('alert')).toContainText('Put the outlet inside <portico-root>');
  await page.evaluate(() =>
    customElements.define('late-root', class extends customElements.get('portico-root') {}),
  );
  await expect(page.getByText('a clicked 0')).toBeVisible();
  expect(await logOf(page)).toEqual(['mount a']);
});

test("a root gives its apps a team's own module, and ends them when it is removed", async ({
  page,
  serve,
}) => {
  await openHost({ page, serve }, '', { apps: [] });
  await page.evaluate(async (app) => {
    await window.portico.ready;
    const module = { name: 'depth', initialize: ({ ref }) => (ref?.depth ?? 0) + 1 };
    const root = Object.assign(document.createElement('portico-root'), {
      config: { apps: [app] },
      configure(configurator) {
        configurator.addConfig({ module });
        configurator.configureApps((apps) => apps.addConfig({ module }));
      },
    });
    document.body
      .appendChild(root)
      .append(Object.assign(document.createElement('portico-app'), { app: 'a' }));
  }, plain('a'));
  await page.getByRole('button', { name: 'a clicked 0' }).click();
  expect(await page.locator('portico-app').evaluate((outlet) => outlet.modules.depth)).toBe(2);

  await page.locator('portico-root').evaluate((root) => document.body.prepend(root));
  await expect(page.getByText('a clicked 1')).toBeVisible();
  await page.locator('portico-root').evaluate((root) => root.remove());
  expect(await logOf(page)).toEqual(['mount a', 'unmount a']);
});

test('a root with a missing config names it', async ({ page, serve }) => {
  const site = await openHost({ page, serve }, '<portico-root config="gone.json"></portico-root>', {
    apps: [],
  });
  await expect(page.getByRole('alert')).toContainText(`${site.url}/gone.json: answered with status 404`);
});

test('an app that cannot follow the context says so, with a way forward', async ({ page, serve }) => {
  await openHost({ page, serve }, '<portico-app app="sites"></portico-app>', {
    apps: [follower('sites', ['facility'])],
    context: CONTEXT,
  });
  await page.evaluate(() => window.portico.setContext('p1'));
  await expect(page.getByText('sites on North quay')).toBeVisible();
  await page.evaluate(() => window.portico.setContext('p3'));
  await expect(page.getByRole('status')).toContainText('sites has nothing to show for “Paper study”');
  await expect(page.getByText('sites on nothing')).toBeVisible();
  await page.getByRole('button', { name: 'Go back to “North quay”' }).click();
  await expect(page.getByText('sites on North quay')).toBeVisible();
  await expect(page.getByRole('status')).toHaveCount(0);
  expect(await page.evaluate(() => window.portico.context.id)).toBe('p1');
});

test('an app that keeps a context of its own says so, and can rejoin', async ({ page, serve }) => {
  await openHost({ page, serve }, '<portico-app app="own"></portico-app>', {
    apps: [follower('own')],
    context: CONTEXT,
  });
  await page.evaluate(() => window.portico.setContext('p1'));
  await page.locator('[state=ready]').evaluate(({ modules }) => {
    modules.event.addEventListener('onCurrentContextChange', (event) => event.stopPropagation());
    return modules.context.setCurrentContextByIdAsync('p2');
  });
  await expect(page.getByRole('status')).toContainText(
    'own shows “Kestrel”, while the rest of the page shows “Blåhval”',
  );
  await page.getByRole('button', { name: 'Follow the page' }).click();
  await expect(page.getByText('own on Blåhval')).toBeVisible();
});

for (const keepAlive of [false, true]) {
  test(`a modal is styled, above the shell, and gone with its ${keepAlive ? 'hidden' : 'unmounted'} app`, async ({
    page,
    serve,
  }) => {
    const site = await serve({ config: { apps: [manifest('loading/modal', { keepAlive }), plain('b')] } });
    const fonts = () => page.evaluate(() => [...document.fonts].map(({ family }) => family));
    await page.goto(`${site.url}/apps/modal`);
    await page.getByRole('button', { name: 'Open modal' }).click();
    await expect(page.getByRole('dialog')).toHaveCSS('color', 'rgb(1, 2, 3)');
    // It covers the header's corner, so a click lands only if it is on top.
    await page.getByRole('dialog').click({ position: { x: 5, y: 5 } });
    expect(await fonts()).toEqual(['Fixture']);
    await visit(page, '/apps/b');
    await page.getByRole('button', { name: 'b clicked 0' }).click();
    expect(await fonts()).toEqual(keepAlive ? ['Fixture'] : []);
  });
}

test('a keep-alive app keeps its state, shows the right page, and is powerless while hidden', async ({
  page,
  serve,
}) => {
  const site = await serve({
    config: { apps: [plain('a', { keepAlive: true }), plain('b')], context: CONTEXT },
  });
  await page.goto(`${site.url}/apps/a/one?context=p1`);
  await page.getByRole('button', { name: 'a clicked 0' }).click();
  const a = await page.locator('portico-app').evaluateHandle((outlet) => outlet.modules);
  await visit(page, '/apps/b');
  await expect(page.getByText('b at /')).toBeVisible();
  await expect(page.getByText('a clicked 1')).toBeHidden();

  const attempts = ({ navigation, context }) =>
    Promise.all([
      navigation.push('/sneak'),
      context.setCurrentContextByIdAsync('p2').catch(({ name }) => name),
    ]);
  expect(await a.evaluate(attempts)).toEqual([false, 'ContextChangeError']);
  await expect(page).toHaveURL(`${site.url}/apps/b?context=p1`);

  await visit(page, '/apps/a/two');
  await expect(page.getByText('a at /two')).toBeVisible();
  await page.goBack();
  await expect(page.getByText('b at /')).toBeVisible();
  await page.goBack();
  await expect(page.getByText('a at /one')).toBeVisible();
  await expect(page.getByText('a clicked 1')).toBeVisible();
  expect((await logOf(page)).filter((line) => line.endsWith(' a'))).toEqual(['mount a']);
});

test('500 mounts with a listener, a query and a stream leave nothing behind', async ({ page, serve }) => {
  let streams = 0;
  await openHost(
    { page, serve },
    '<portico-app></portico-app>',
    { apps: [manifest('loading/busy')], context: CONTEXT },
    {
      '/data.json': {},
      '/stream': (_request, response) => {
        streams++;
        response
          .on('close', () => streams--)
          .writeHead(200, { 'content-type': 'text/event-stream' })
          .write('data: 1\n\n');
      },
    },
  );
  const cycle = (times) =>
    page.evaluate(async (count) => {
      await window.portico.setContext('p1');
      const outlet = document.querySelector('portico-app');
      const until = async (state) => {
        while (outlet.state !== state)
          await new Promise((resolve) => outlet.addEventListener('statechange', resolve, { once: true }));
      };
      window.mounted = [];
      for (let index = 0; index < count; index++) {
        outlet.app = 'busy';
        await until('ready');
        window.mounted.push(new WeakRef(outlet.modules));
        outlet.app = null;
        await until('idle');
      }
    }, times);
  const session = await page.context().newCDPSession(page);
  const census = async () => {
    await session.send('HeapProfiler.collectGarbage');
    const { nodes, jsEventListeners } = await session.send('Memory.getDOMCounters');
    const instances = await page.evaluate(
      () => window.mounted.filter((reference) => reference.deref()).length,
    );
    return { nodes, jsEventListeners, streams, instances };
  };

  await cycle(2);
  await expect.poll(census).toMatchObject({ streams: 0, instances: 0 });
  const baseline = await census();
  await cycle(500);
  await expect.poll(census).toEqual(baseline);
});

test('editing the base moves the site to a sub-path', async ({ page, serve }) => {
  const apps = [plain('a', { build: { entryPoint: 'fixtures/loading/plain.js' } })];
  const site = await serve({ base: '/tools/portal/', config: { apps } });
  await page.goto(`${site.url}/tools/portal/apps/a/item/7`);
  await expect(page.getByText('a at /item/7')).toBeVisible();
  await page.getByRole('link', { name: 'Home' }).click();
  await expect(page).toHaveURL(`${site.url}/tools/portal/`);
  await page.getByRole('link', { name: 'a', exact: true }).first().click();
  await expect(page).toHaveURL(`${site.url}/tools/portal/apps/a`);
});
