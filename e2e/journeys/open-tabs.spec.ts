import { expect, manifest, test } from '../support/index.ts';

const HOURS = 3_600_000;
const code = (text) =>
  `export default class extends HTMLElement { connectedCallback() { this.textContent = '${text}'; } }`;
const diary = (version, extra = {}) =>
  manifest(`diary-${version}`, { appKey: 'diary', displayName: 'Diary', ...extra, build: { version } });

/** A portal that is open on its launcher, with these apps in its feed. */
async function open({ page, serve }, apps) {
  const site = await serve({
    config: { apps: 'feed.json' },
    files: {
      '/feed.json': apps,
      '/fixtures/diary-1.0.0.js': code('Diary one'),
      '/fixtures/diary-2.0.0.js': code('Diary two'),
    },
  });
  await page.goto(site.url);
  const link = page.getByRole('link', { name: 'Diary' }).first();
  await expect(link).toBeVisible();
  return { site, link, later: () => page.clock.setSystemTime(Date.now() + 8 * HOURS) };
}

test('an app opens in the version that is present, hours after a rollback', async ({ page, serve }) => {
  const { site, link, later } = await open({ page, serve }, [diary('2.0.0')]);
  site.files['/feed.json'] = [diary('1.0.0')];
  await later();
  await link.click();
  await expect(page.getByText('Diary one')).toBeVisible();
});

test('an app opens in its new version if the old files are gone @firefox', async ({ page, serve }) => {
  const { site, link } = await open({ page, serve }, [diary('1.0.0')]);
  Object.assign(site.files, { '/feed.json': [diary('2.0.0')], '/fixtures/diary-1.0.0.js': null });
  await link.click();
  await expect(page.getByText('Diary two')).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a kept app is offered the other version when the user comes back to it', async ({ page, serve }) => {
  const { site, link, later } = await open({ page, serve }, [diary('1.0.0', { keepAlive: true })]);
  await link.click();
  await expect(page.getByText('Diary one')).toBeVisible();
  await page.goBack();
  expect(site.requests.filter((path) => path === '/feed.json')).toHaveLength(1);

  site.files['/feed.json'] = [diary('2.0.0', { keepAlive: true })];
  await later();
  await link.click();
  await expect(page.getByText('Version 2.0.0 of Diary is available')).toBeVisible();
  await expect(page.getByText('Diary one')).toBeVisible();
});
