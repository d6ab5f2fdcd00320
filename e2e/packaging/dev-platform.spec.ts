import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pickContext, signIn } from '../support/index.ts';
import { builtSite } from '../support/paths.ts';
import { expect, test, write } from './support/index.ts';
import { app } from './support/small-app.ts';

test('with a deployed config, sign-in returns here, and the app replaces its entry in a feed that needs a token', async ({
  page,
  serve,
  folder,
  dev,
}) => {
  const read = (name) => JSON.parse(readFileSync(join(builtSite(), name), 'utf8'));
  const config = { ...read('portal.config.json'), apps: { url: 'feed', scopes: ['api://feed/.default'] } };
  const feed = ({ headers }, response) =>
    response.writeHead(headers.authorization ? 200 : 401).end(JSON.stringify(read('apps.json')));
  const deployed = await serve({ services: true, config, files: { '/feed': feed } });
  const source = `export default async (element, { modules }) => {
    element.textContent = 'My feed calls the ' + (await modules.roster.onCall()).role;
  };`;
  app(folder, { 'index.ts': source }, { appKey: 'live-feed', requires: { roster: '^1.0.0' } });

  const server = await dev(folder, { flags: ['--portal', `${deployed.url}/portal.config.json`] });
  await signIn(page, `${server.url}/apps/overview`);
  await pickContext(page, 'Ørnefjæra Water Works');
  await expect(page).toHaveURL(`${server.url}/apps/overview?context=p-1027`);
  await expect(page.getByText('P-1027 ·')).toBeVisible();
  await expect(page.getByText('My feed calls the Duty engineer')).toBeVisible();
  expect(deployed.requests.filter((path) => path.startsWith('/bundles/live-feed/'))).toEqual([]);
});

test('a local config names a platform outside the project, and an edit to that shows', async ({
  page,
  folder,
  dev,
}) => {
  const platform = (word) => `export function configure(configurator, { config }) {
    configurator.addConfig({ module: { name: 'words', initialize: () => '${word} ' + config.environment.to } });
  }`;
  write(folder, {
    'portal/config.json': { platform: 'platform.js', environment: { to: 'harbour' } },
    'portal/platform.js': platform('Hello'),
  });
  const source = 'export default (element, { modules }) => void (element.textContent = modules.words);';
  const project = app(join(folder, 'diary'), {
    'src/index.ts': source,
    'index.ts': "export { default } from './src';",
  });
  const server = await dev(project, { flags: ['--portal', join(folder, 'portal/config.json')] });
  await page.goto(`${server.url}/apps/diary/`);
  await expect(page.getByText('Hello harbour')).toBeVisible();
  write(folder, { 'portal/platform.js': platform('Welcome') });
  await expect(page.getByText('Welcome harbour')).toBeVisible();
});
