import { createHash } from 'node:crypto';
import { CONTEXT, html, openHost } from '../support/host-page.ts';
import { expect, manifest, pickContext, test } from '../support/index.ts';

const apps = [
  manifest('loading/plain'),
  manifest('loading/follower', { appKey: 'projects' }),
  manifest('loading/follower', { appKey: 'sites', config: { environment: { types: ['facility'] } } }),
];
const PLAIN = '<portico-app app="plain"></portico-app>';

/** A portal on one origin, and a page on another. `markup` gets the script tag and the portal's address. */
async function embed({ page, serve }, markup, options = {}) {
  const portal = await serve({ config: { apps, context: CONTEXT } });
  const tag = (attributes = '') =>
    `<script ${attributes} src="${portal.url}/embed.js" data-config="${portal.url}/portal.config.json"></script>`;
  const host = await serve({
    ...options,
    files: { '/page.html': markup(tag, portal.url), ...options.files },
  });
  await page.goto(`${host.url}/page.html?own=1#top`);
  return { portal, host };
}

const PLACES = {
  'in the head': (tag) => html(PLAIN, tag()),
  'at the end': (tag) => html(PLAIN + tag()),
  async: (tag) => html(PLAIN, tag('async')),
  'there twice': (tag) => html(tag() + PLAIN + tag('defer'), tag('async')),
};

for (const [place, markup] of Object.entries(PLACES)) {
  test(`a tag that is ${place} gives one runtime and one mount @firefox`, async ({ page, serve }) => {
    const { portal } = await embed({ page, serve }, markup);
    await expect(page.getByText('plain clicked 0')).toBeVisible();
    expect(await page.evaluate(() => window.log)).toEqual(['mount plain']);
    expect(portal.requests.filter((path) => path === '/portal.config.json')).toHaveLength(1);
  });
}

test('a tag injected later tells earlier scripts, keeps their props, and adds one global @firefox', async ({
  page,
  serve,
}) => {
  const { portal } = await embed({ page, serve }, () => html('<portico-app src="/props.js"></portico-app>'), {
    policy: false,
    files: {
      '/props.js':
        'export default class extends HTMLElement { connectedCallback() { this.append(this.env.props.note); } }',
    },
  });
  const outcome = await page.evaluate(async (url) => {
    const before = new Set(Object.getOwnPropertyNames(window));
    document.querySelector('portico-app').props = { note: 'Set early' };
    const heard = new Promise((resolve) => document.addEventListener('portico-ready', resolve));
    document.head.append(Object.assign(document.createElement('script'), { src: `${url}/embed.js` }));
    const same = (await heard).detail === (await window.portico.ready);
    // The test runner adds globals of its own.
    const added = (name) => !before.has(name) && !name.startsWith('__pw');
    return { same, globals: Object.getOwnPropertyNames(window).filter(added) };
  }, portal.url);
  expect(outcome).toEqual({ same: true, globals: ['portico'] });
  await expect(page.getByText('Set early')).toBeVisible();
});

test('a hostile page and its apps leave each other alone @firefox', async ({ page, serve }) => {
  const head = `<meta charset="windows-1252"><base href="/elsewhere/deep/"><link rel="stylesheet" href="/page.css">
    <script src="/amd.js"></script><script type="module" src="/fixtures/embedding/own-lit.js"></script>`;
  const body = '<p id="portico">Café</p><own-lit></own-lit><portico-app app="sites"></portico-app>';
  const { host } = await embed({ page, serve }, (tag) => Buffer.from(html(body, head + tag()), 'latin1'), {
    files: {
      '/amd.js': 'window.define = Object.assign(() => { throw new Error("AMD was used"); }, { amd: {} });',
      '/page.css':
        '* { color: red !important; font: 40px serif !important; text-transform: uppercase; letter-spacing: 5px } button, div { display: none }',
    },
  });
  await page.evaluate(() => window.portico.setContext('p3'));
  await expect(page.getByRole('status')).toContainText('“Paper study”');
  await page.evaluate(() => window.portico.setContext('p1'));
  const text = page.getByText('sites on North quay');
  for (const [name, value] of Object.entries({
    'font-size': '15px',
    'text-transform': 'none',
    'letter-spacing': 'normal',
  })) {
    await expect(text).toHaveCSS(name, value);
  }
  await expect(text).not.toHaveCSS('color', 'rgb(255, 0, 0)');
  await expect(page.getByText('Café')).toHaveCSS('font-size', '40px');
  await expect(page.getByText("The page's own Lit")).toBeVisible();

  await page.getByRole('link', { name: 'Item' }).click();
  expect(await page.locator('portico-app').evaluate(({ modules }) => modules.navigation.path.pathname)).toBe(
    '/item/7',
  );
  await expect(page).toHaveURL(`${host.url}/page.html?own=1#top`);
  expect(
    await page.evaluate(() => [
      history.state,
      document.styleSheets.length,
      document.adoptedStyleSheets.length,
    ]),
  ).toEqual([null, 1, 0]);
});

test('outlets added and removed with innerHTML mount and clean up @firefox', async ({ page, serve }) => {
  await embed({ page, serve }, (tag) => html('<main></main>', tag()), { policy: false });
  const write = (markup) => page.locator('main').evaluate((main, text) => (main.innerHTML = text), markup);
  await write(PLAIN + PLAIN);
  await expect(page.locator('[state=ready]')).toHaveCount(2);
  await write('');
  expect(await page.evaluate(() => window.log)).toEqual([
    'mount plain',
    'mount plain',
    'unmount plain',
    'unmount plain',
  ]);
});

test('a page drives its apps with plain JavaScript, under a strict policy @firefox', async ({
  page,
  serve,
}) => {
  const body =
    '<portico-context-picker></portico-context-picker><portico-app app="projects"></portico-app><portico-app app="sites"></portico-app>';
  await embed({ page, serve }, (tag) => html(body, tag()));
  await page.evaluate(() => {
    window.heard = [];
    document.addEventListener('securitypolicyviolation', ({ violatedDirective }) =>
      window.heard.push(violatedDirective),
    );
    document.addEventListener('portico-context', ({ detail }) =>
      window.heard.push(`${detail?.id} ${window.portico.context?.id}`),
    );
    document.addEventListener('portico:onSave', (event) => {
      window.heard.push(event.detail);
      event.preventDefault();
    });
  });
  await pickContext(page, 'Blåhval');
  await expect(page.getByText('sites on North quay')).toBeVisible();
  await page.evaluate(() => window.portico.setContext('f3'));
  await page.locator('[app=projects]').evaluate((outlet) => (outlet.props = { note: '<b>as text</b>' }));
  await expect(page.getByText('projects on Kestrel <b>as text</b>')).toBeVisible();
  await expect(page.getByText('sites on Ridge mast')).toBeVisible();
  await page.getByRole('button', { name: 'Save' }).first().click();
  await expect(page.locator('[data-saved=false]')).toBeVisible();
  expect(await page.evaluate(() => window.heard)).toEqual(['p1 p1', 'p2 p2', { id: 7 }]);
});

test('a missing config shows in each outlet, and rejects ready', async ({ page, serve }) => {
  const site = await openHost({ page, serve }, PLAIN, null);
  await expect(page.getByRole('alert')).toContainText(
    `${site.url}/portal.config.json: answered with status 404`,
  );
  expect(await page.evaluate(() => window.portico.ready.catch(({ name }) => name))).toBe('DocumentError');
});

test.describe('integrity', () => {
  const code = (text) => `(window.ran ??= []).push('${text}'); export default class extends HTMLElement {}`;
  const hashed = (text, appKey = 'app') =>
    manifest('app', {
      appKey,
      build: { integrity: `sha384-${createHash('sha384').update(code(text)).digest('base64')}` },
    });
  const OUTLET = '<portico-app app="app"></portico-app>';

  test('an entry that does not match never runs, however often it is tried @firefox', async ({
    page,
    serve,
  }) => {
    const site = await openHost(
      { page, serve },
      OUTLET,
      { apps: [hashed('built')] },
      { '/fixtures/app.js': code('changed') },
    );
    await expect(page.getByRole('alert')).toContainText('does not match "build.integrity"');
    await page.locator('portico-app').evaluate((outlet) => outlet.retry());
    await expect(page.getByRole('alert')).toContainText('does not match "build.integrity"');
    expect(await page.evaluate(() => window.ran)).toBeUndefined();

    site.files['/fixtures/app.js'] = code('built');
    await page.getByRole('button', { name: 'Try again' }).click();
    await expect(page.locator('portico-app')).toHaveAttribute('state', 'ready');
    expect(await page.evaluate(() => window.ran)).toEqual(['built']);
  });

  test('what runs is the download that was checked, and each hash gets its own check @firefox', async ({
    page,
    serve,
  }) => {
    const versions = ['built'];
    const changing = (_request, response) =>
      response
        .writeHead(200, { 'content-type': 'text/javascript', 'cache-control': 'no-store' })
        .end(code(versions.pop() ?? 'changed'));
    await openHost(
      { page, serve },
      OUTLET,
      { apps: [hashed('built'), hashed('other', 'other')] },
      { '/fixtures/app.js': changing },
    );
    await expect(page.locator('portico-app')).toHaveAttribute('state', 'ready');
    await page.locator('portico-app').evaluate((outlet) => (outlet.app = 'other'));
    await expect(page.getByRole('alert')).toContainText('does not match');
    expect(await page.evaluate(() => window.ran)).toEqual(['built']);
  });
});

test("a change of account remounts the apps, with nothing of the last account's", async ({ page, serve }) => {
  const items = (request, response) =>
    response.end(
      JSON.stringify([{ id: 'p1', type: 'project', title: `For ${request.headers.authorization}` }]),
    );
  const config = { apps, context: { items: { url: '/items.json', scopes: ['read'] } } };
  await openHost({ page, serve }, `${PLAIN}<portico-app app="projects"></portico-app>`, config, {
    '/items.json': items,
  });
  for (const id of ['planner', 'viewer']) {
    await page.evaluate(
      (name) => window.portico.setTokenProvider(() => name, { id: name, name, username: name, roles: [] }),
      id,
    );
    await expect(page.getByText('projects on nothing')).toBeVisible();
    await page.getByRole('button', { name: 'plain clicked 0' }).click();
    await page.evaluate(() => window.portico.setContext('p1'));
    await expect(page.getByText(`projects on For Bearer ${id}`)).toBeVisible();
  }
});

test('a picker with "remember" keeps the context through a reload, unless the page chooses', async ({
  page,
  serve,
}) => {
  const body = '<portico-context-picker remember></portico-context-picker>';
  const site = await openHost({ page, serve }, body, { apps, context: CONTEXT });
  const picker = page.getByRole('button', { name: /^Context/ });
  await pickContext(page, 'Kestrel');
  await expect(picker).toContainText('Kestrel');
  await page.reload();
  await expect(picker).toContainText('Kestrel');

  site.files['/choose.js'] = "portico.setContext('p1')";
  site.files['/own.html'] = html(
    `<script src="/embed.js"></script><script src="/choose.js"></script>${body}`,
  );
  await page.goto(`${site.url}/own.html`);
  await expect(picker).toContainText('Blåhval');

  await picker.click();
  await page.getByRole('button', { name: 'Clear context' }).click();
  await expect(picker).toContainText('Choose project');
  await page.goto(`${site.url}/host.html`);
  await expect(picker).toBeEnabled();
  expect(await page.evaluate(async () => (await window.portico.ready).context.status)).toBe('synced');
  await expect(picker).toContainText('Choose project');
});

test("Escape closes the picker's panel, and only the next one reaches the page @firefox", async ({
  page,
  serve,
}) => {
  await openHost({ page, serve }, '<portico-context-picker></portico-context-picker>', {
    apps,
    context: CONTEXT,
  });
  await page.evaluate(() => {
    window.keys = [];
    document.addEventListener('keydown', ({ key }) => window.keys.push(key));
  });
  await page.getByRole('button', { name: /^Context/ }).click();
  await expect(page.getByRole('combobox')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('combobox')).toBeHidden();
  await page.keyboard.press('Escape');
  expect(await page.evaluate(() => window.keys)).toEqual(['Escape']);
});

test('a misnamed attribute and a missing end tag are named in the console', async ({ page, serve }) => {
  const warnings = [];
  page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
  const body = `${PLAIN}<portico-app></portico-app><portico-app name="plain"></portico-app><portico-context-picker/>${PLAIN}`;
  await openHost({ page, serve }, body, { apps, context: CONTEXT });
  await expect
    .poll(() => warnings)
    .toEqual([
      expect.stringContaining('<portico-app> names no app. Write its key as app="…".'),
      expect.stringContaining('<portico-context-picker> hides what follows it.'),
    ]);
});
