import { chromiumOptions } from '../../portal/dev/test/browsers.ts';
import { CONTEXT } from '../support/host-page.ts';
import { deployOverride, edit, expect, markPage, test } from './support/index.ts';
import { app, plain } from './support/small-app.ts';

// The test's own site, under a name that is not a local one.
const HOST = 'portal.test';
const { args, ...options } = chromiumOptions();
test.use({ launchOptions: { ...options, args: [...args, `--host-resolver-rules=MAP ${HOST} 127.0.0.1`] } });

const originOf = (site) => `http://${HOST}:${new URL(site.url).port}`;
const canRead = (page, url) =>
  page.evaluate(
    (url) =>
      fetch(url).then(
        () => true,
        () => false,
      ),
    url,
  );

test('a portal that is not allowed gets a bundle and no source, and the terminal says how to allow it', async ({
  page,
  serve,
  folder,
  dev,
}) => {
  const server = await dev(app(folder, { 'index.ts': plain('First') }));
  const origin = originOf(await deployOverride(page, serve, 'diary', server));
  await page.goto(`${origin}/apps/diary/?context=p2`);
  await expect(page.getByText('First / Kestrel')).toBeVisible();
  expect(server.output()).toContain(`portico dev --allow-origin ${origin}`);
  for (const path of ['/index.ts', '/@vite/client', '/@portico-entry.js', '/portal.config.json']) {
    expect(await canRead(page, server.url + path), path).toBe(false);
  }

  const manifest = async () => (await fetch(`${server.url}/manifest.json`, { headers: { origin } })).text();
  const before = await manifest();
  edit(folder, 'index.ts', 'First', 'Second');
  await expect.poll(manifest, 'the server has noticed the save').not.toBe(before);
  await page.reload();
  await expect(page.getByText('Second / Kestrel')).toBeVisible();
});

test('a portal that is allowed gets hot updates', async ({ page, serve, folder, dev }) => {
  const origin = originOf(await serve({ config: { apps: [], context: CONTEXT, allowOverrides: true } }));
  const server = await dev(app(folder, { 'index.ts': plain('First') }), {
    flags: ['--allow-origin', origin],
  });
  await deployOverride(page, serve, 'diary', server);
  await page.goto(`${origin}/apps/diary/page?context=p2`);
  await expect(page.getByText('First /page Kestrel')).toBeVisible();
  const expectSamePage = await markPage(page);
  edit(folder, 'index.ts', 'First', 'Second');
  await expect(page.getByText('Second /page Kestrel')).toBeVisible();
  await expectSamePage();
});
