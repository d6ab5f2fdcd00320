import { CONTEXT, html, openHost, reportsOf } from '../support/host-page.ts';
import { expect, manifest, pickContext, test } from '../support/index.ts';
import { takeClock } from './outages/faults.ts';

const APP = '<portico-app app="app"></portico-app>';
const PLAIN = manifest('loading/plain', { appKey: 'app' });
const never = () => {};
/** The source of an app whose element runs `code` when it connects. */
const app = (code, members = '') =>
  `export default class extends HTMLElement { ${members} connectedCallback() { ${code} } }`;
const tryAgain = (page) => page.getByRole('button', { name: 'Try again' }).click();
const signInAs = (page, name) =>
  page.evaluate(
    (id) => window.portico.setTokenProvider(() => id, { id, name: id, username: id, roles: [] }),
    name,
  );

test('a feed that hangs is named, and asked for again', async ({ page, serve }) => {
  const site = await serve({ config: { apps: '/feed.json' }, files: { '/feed.json': never } });
  const clock = await takeClock(page);
  await page.goto(site.url);
  await clock.runUntil(() => page.getByRole('alert').count(), 'it times out', '/feed.json');
  await expect(page.getByRole('alert')).toContainText(/feed.json.* within 30000 ms/);
  site.files['/feed.json'] = [PLAIN];
  await tryAgain(page);
  await expect(page.getByRole('link', { name: 'app', exact: true })).toBeVisible();
});

test('a retry keeps the focus, and uses the last good feed if a fresh one is slow', async ({
  page,
  serve,
}) => {
  const files = { '/feed.json': [PLAIN], [PLAIN.build.entryPoint]: null };
  const site = await openHost({ page, serve }, APP, { apps: '/feed.json' }, files);
  await expect(page.getByRole('alert')).toContainText('404');
  delete site.files[PLAIN.build.entryPoint];
  site.files['/feed.json'] = never;
  await page.getByRole('button', { name: 'Try again' }).press('Enter');
  await expect(page.getByText('app clicked 0')).toBeVisible();
  await page.keyboard.press('Tab');
  await expect(page.getByRole('button')).toBeFocused();
});

test('a late token function mounts the apps, and a feed under way never serves the next account', async ({
  page,
  serve,
}) => {
  const held = [];
  const feed = ({ headers: { authorization: token } }, response) => {
    const send = () =>
      response.end(JSON.stringify([manifest('app', { config: { environment: { token } } })]));
    if (token === 'Bearer planner') held.push(send);
    else send();
  };
  await openHost(
    { page, serve },
    APP,
    { apps: { url: '/feed.json', scopes: ['read'] } },
    {
      '/feed.json': feed,
      '/fixtures/app.js': app('this.textContent = this.env.config.environment.token'),
    },
  );
  await expect(page.getByRole('alert')).toContainText('no token');
  await page.evaluate(() => window.portico.setTokenProvider(() => 'anyone'));
  await expect(page.getByText('Bearer anyone')).toBeVisible();

  await signInAs(page, 'visitor');
  await signInAs(page, 'planner');
  await expect.poll(() => held.length).toBe(1);
  await Promise.all([page.waitForEvent('requestfailed'), signInAs(page, 'viewer')]);
  held[0]();
  await expect(page.getByText('Bearer viewer')).toBeVisible();
  const listed = async () =>
    (await (await window.portico.ready).app.getManifest('app')).config.environment.token;
  expect(await page.evaluate(listed)).toBe('Bearer viewer');
});

test("a veto cannot leave one account's context to the next", async ({ page, serve }) => {
  await openHost({ page, serve }, APP, {
    apps: [manifest('loading/follower', { appKey: 'app' })],
    context: CONTEXT,
  });
  await signInAs(page, 'planner');
  await page.evaluate(async () => {
    await window.portico.setContext('p2');
    document.addEventListener('portico:onCurrentContextChange', (event) => event.preventDefault());
  });
  await expect(page.getByText('app on Kestrel')).toBeVisible();
  await signInAs(page, 'viewer');
  await expect(page.getByText('app on nothing')).toBeVisible();
});

const ownTag = (version) =>
  `customElements.define('own-tag', class extends HTMLElement { connectedCallback() { this.textContent = 'Code ${version}'; } })`;
const UPDATES = {
  'changes in place': { code: (version) => app(`this.textContent = 'Code ${version}'`) },
  'defines its own tag': { code: ownTag, tagName: 'own-tag' },
  'defines its own tag if that is free': {
    code: (version) => `customElements.get('own-tag') ?? ${ownTag(version)}`,
    tagName: 'own-tag',
  },
};

for (const [kind, { code, tagName }] of Object.entries(UPDATES)) {
  test(`an update of an app that ${kind} ends in the new code`, async ({ page, serve }) => {
    const deployed = (version) => ({
      '/feed.json': [manifest('app', { tagName, build: { version } })],
      '/fixtures/app.js': code(version),
    });
    const site = await openHost({ page, serve }, APP, { apps: '/feed.json' }, deployed('1'));
    await expect(page.getByText('Code 1')).toBeVisible();
    Object.assign(site.files, deployed('2'));
    await page.evaluate(async () => (await window.portico.ready).app.refresh());
    await page.getByRole('button', { name: 'Update' }).click();
    if (tagName) await page.getByRole('button', { name: 'Reload page' }).click();
    await expect(page.getByText('Code 2')).toBeVisible();
  });
}

test('a hidden app cannot freeze the portal with a modal', async ({ page, serve }) => {
  const opener =
    app(`const dialog = this.attachShadow({ mode: 'open' }).appendChild(document.createElement('dialog'));
    this.modules.context.currentContext$.subscribe((item) => item && dialog.showModal());`);
  const apps = [manifest('kept', { keepAlive: true }), PLAIN];
  const site = await serve({ config: { apps, context: CONTEXT }, files: { '/fixtures/kept.js': opener } });
  await page.goto(`${site.url}/apps/kept`);
  await expect(page.locator('portico-app')).toHaveAttribute('state', 'ready');
  await page.locator('portico-portal').evaluate(({ modules }) => modules.navigation.push('/apps/app'));
  await pickContext(page, 'Kestrel');
  await page.getByRole('button', { name: 'app clicked 0' }).click();
  await expect(page.getByText('app clicked 1')).toBeVisible();
});

test('an app that contains itself twice is stopped before it freezes the page', async ({ page, serve }) => {
  const twice = app(
    `for (const key of ['app', 'app']) this.append(Object.assign(document.createElement('portico-app'), { app: key }));`,
  );
  await openHost(
    { page, serve },
    APP,
    { apps: [manifest('app')], limits: { maxDepth: 8 } },
    { '/fixtures/app.js': twice },
  );
  await expect(page.getByRole('alert').first()).toContainText('it is nested in itself 64 times');
  await expect(page.locator('[state=ready]')).toHaveCount(64);
});

test('an outlet marks an app that is slow to leave the old context', async ({ page, serve }) => {
  const configure = `static configure(configurator) {
    configurator.configureContext((builder) => {
      builder.setValidateContext(({ id }) => id === 'p1');
      builder.setResolveContext(() => new Promise(() => {}));
    });
  }`;
  await openHost(
    { page, serve },
    APP,
    { apps: [manifest('app')], context: CONTEXT },
    { '/fixtures/app.js': app('', configure) },
  );
  await page.evaluate(() => window.portico.setContext('p1'));
  await expect(page.locator('portico-app')).toHaveAttribute('state', 'ready');
  await page.evaluate(() => window.portico.setContext('p2'));
  await expect(page.getByRole('status')).toContainText('app is still changing from “Blåhval”');
});

test('props never replace what an app has for itself, and faulty ones leave it running', async ({
  page,
  serve,
}) => {
  const outlet = `<portico-app app="app" props='{"context":"side","update":true,"note":"first"}'></portico-app>`;
  await openHost({ page, serve }, outlet, {
    apps: [manifest('loading/follower', { appKey: 'app' })],
    context: CONTEXT,
  });
  await page.evaluate(() => window.portico.setContext('p2'));
  await expect(page.getByText('app on Kestrel first')).toBeVisible();
  await page.locator('portico-app').evaluate((element) => element.setAttribute('props', '{note: 2}'));
  expect(await reportsOf(page)).toEqual([
    expect.stringContaining('"props" attribute should be a JSON object'),
  ]);
  await expect(page.getByText('app on Kestrel first')).toBeVisible();
});

test("an app scrolls in an outlet of fixed height, and is not blamed for its folder's other scripts", async ({
  page,
  serve,
}) => {
  const tall = app(
    `this.id = 'tall'; this.style.overflow = 'auto'; this.appendChild(document.createElement('p')).style.height = '2000px';`,
  );
  await openHost(
    { page, serve },
    '<script src="/js/site.js"></script><portico-app src="/js/tall.js"></portico-app>',
    { apps: [] },
    {
      '/js/tall.js': tall,
      '/js/site.js': 'window.fail = () => reportError(new Error());',
    },
  );
  await page.locator('[state=ready]').evaluate((outlet) => {
    outlet.style.height = '300px';
    window.fail();
  });
  await expect(page.locator('#tall')).toHaveJSProperty('clientHeight', 300);
  expect(await reportsOf(page)).toEqual([]);
});

test('outlets say so if the runtime fails to download before they are parsed', async ({ page, serve }) => {
  const failed = page.waitForEvent('pageerror');
  await page.route('**/assets/*.js', (route) => route.abort());
  const site = await serve({
    files: {
      '/slow.js': (_request, response) =>
        failed.then(() => response.setHeader('content-type', 'text/javascript').end()),
      '/host.html': html(APP, '<script src="/embed.js"></script><script src="/slow.js"></script>'),
    },
  });
  await page.goto(`${site.url}/host.html`);
  await expect(page.locator('portico-app')).toContainText('Portico could not load');
});

test("a failed request that an app does not catch is reported as that app's", async ({ page, serve }) => {
  const call = `this.modules.http.createClient({ baseUri: location.origin }).json('/gone.json')`;
  const apps = [manifest('app', { build: { entryPoint: '/app.js' } })];
  await openHost({ page, serve }, APP, { apps }, { '/app.js': app(call) });
  await expect.poll(() => reportsOf(page)).toEqual([expect.stringMatching(/^app run: .*gone\.json.* 404/)]);
});

test('a new build whose inner tag the old one defined asks for a reload', async ({ page, serve }) => {
  const source = `customElements.define('inner-part', class extends HTMLElement {}); ${app('')}`;
  const feed = (version) => [manifest('app', { build: { version, entryPoint: '/app.js' } })];
  const files = { '/app.js': source, '/feed.json': feed('1.0.0') };
  const site = await openHost({ page, serve }, APP, { apps: '/feed.json' }, files);
  await expect(page.locator('portico-app')).toHaveAttribute('state', 'ready');
  site.files['/feed.json'] = feed('2.0.0');
  await page.locator('portico-app').evaluate((outlet) => outlet.retry());
  await expect(page.getByRole('alert')).toContainText('. An earlier build of this app may own that tag');
  await page.getByRole('button', { name: 'Reload page' }).click();
  await expect(page.locator('portico-app')).toHaveAttribute('state', 'ready');
});
