import { readFileSync } from 'node:fs';
import { CONTEXT, html, openHost } from '../../support/host-page.ts';
import { expect, manifest, test } from '../../support/index.ts';

const config = { apps: [manifest('loading/follower', { appKey: 'projects' })], context: CONTEXT };
const OUTLET = '<portico-app app="projects"></portico-app>';
const TAG = '<script src="/embed.js"></script>';
const DARK_TEXT = 'rgb(26, 32, 48)';
const LIGHT_TEXT = 'rgb(232, 235, 241)';

test('a tag with type="module" finds itself, and an import says what to write @firefox', async ({
  page,
  serve,
}) => {
  const tags = '<script type="module" src="/other/embed.js"></script>';
  const own = '<script type="module" src="/embed.js?v=2" data-config="/own.json"></script>';
  const { url } = await serve({
    config: null,
    files: {
      '/own.json': config,
      '/other/embed.js': '// Another vendor’s',
      '/module.html': html(OUTLET, tags + own),
      '/import.html': html(OUTLET),
    },
  });
  await page.goto(`${url}/module.html`);
  await expect(page.locator('portico-app')).toHaveAttribute('state', 'ready');
  await page.goto(`${url}/import.html`);
  expect(await page.evaluate("import('/embed.js').catch(({ message }) => message)")).toContain(
    'a tag of its own',
  );
});

test('an enumerable addition to Object.prototype is named, with a remedy that works @firefox', async ({
  page,
  serve,
}) => {
  const legacy = 'Object.prototype.each = function () {};';
  const { url, files } = await serve({
    config,
    files: { '/legacy.js': legacy, '/host.html': html(OUTLET, `<script src="/legacy.js"></script>${TAG}`) },
  });
  await page.goto(`${url}/host.html`);
  const message = page.getByRole('alert').locator('p');
  await expect(message).toContainText('has added "each" to every object');
  files['/legacy.js'] = legacy + (await message.textContent()).split('with: ')[1];
  await page.reload();
  await page.evaluate("portico.setContext('p2')");
  await expect(page.getByText('projects on Kestrel')).toBeVisible();
});

test('Turbo’s Back, with the inspector open, brings the page back in working order @firefox', async ({
  page,
  serve,
}) => {
  const head = `<script src="/turbo.js"></script>${TAG}`;
  const turbo = new URL('node_modules/@hotwired/turbo/dist/turbo.es2017-umd.js', import.meta.url);
  const { url } = await serve({
    config,
    policy: false,
    files: {
      '/turbo.js': readFileSync(turbo),
      '/one.html': html(`<a href="/two.html">Next</a>${OUTLET}`, head),
      '/two.html': html('<h1>Two</h1>', head),
    },
  });
  const errors: string[] = [];
  page.on('pageerror', ({ message }) => errors.push(message));
  await page.goto(`${url}/one.html`);
  await page.evaluate("portico.setContext('p2').then(() => portico.inspect())");
  await page.getByRole('link', { name: 'Next' }).click();
  await expect(page.getByRole('heading', { name: 'Two' })).toBeVisible();
  await page.evaluate(() => history.back());
  await expect(page.getByText('projects on Kestrel')).toBeVisible();
  await expect(page.locator('portico-inspector')).toHaveCount(0);
  await page.evaluate('portico.inspect()');
  await expect(page.getByRole('tab', { name: 'Instances' })).toBeVisible();
  expect(errors).toEqual([]);
});

test('setContext takes an id or an item as the config writes it @firefox', async ({ page, serve }) => {
  const items = [{ id: 1001, type: 'project', title: 'Numbered' }];
  await openHost({ page, serve }, OUTLET, { ...config, context: { items } });
  await page.evaluate('portico.setContext(1001)');
  await expect(page.getByText('projects on Numbered')).toBeVisible();
  await page.evaluate("portico.setContext({ id: 7, type: 'project', title: 'Given' })");
  await expect(page.getByText('projects on Given')).toBeVisible();
  expect(await page.evaluate('portico.setContext({ id: 8 }).catch(({ message }) => message)')).toContain(
    'Give it an "id" and a "type"',
  );
  expect(await page.evaluate('portico.context')).toMatchObject({ id: '7', type: { id: 'project' } });
});

test('text is readable on a dark page with no color-scheme, and follows its theme switch @firefox', async ({
  page,
  serve,
}) => {
  const body = `<link rel="stylesheet" href="/page.css"><portico-context-picker></portico-context-picker>
    <p id="bare">${OUTLET}</p><p id="card">${OUTLET}</p><p id="gradient">${OUTLET}</p><p id="said">${OUTLET}</p>`;
  const css = `html:not(.light) body { background: oklch(0.2 0.02 260) } #card { background: white }
    #gradient { background: linear-gradient(navy, black); color: white } #said { color-scheme: light }`;
  await openHost({ page, serve }, body, config, { '/page.css': css });
  const textIn = (id: string) => page.locator(`#${id}`).getByText('projects on');
  await page.evaluate("portico.setContext('p2')");
  await expect(textIn('bare')).toHaveCSS('color', LIGHT_TEXT);
  await expect(textIn('gradient')).toHaveCSS('color', LIGHT_TEXT);
  await expect(page.getByRole('button', { name: /^Context/ })).toHaveCSS('color', LIGHT_TEXT);
  await expect(textIn('card')).toHaveCSS('color', DARK_TEXT);
  await expect(textIn('said')).toHaveCSS('color', DARK_TEXT);
  await page.evaluate(() => document.documentElement.classList.add('light'));
  await expect(textIn('bare')).toHaveCSS('color', DARK_TEXT);
});
