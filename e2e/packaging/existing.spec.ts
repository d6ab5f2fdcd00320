import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { outletsFor } from '../support/built-apps.ts';
import { html } from '../support/host-page.ts';
import { prepared } from '../support/paths.ts';
import {
  allowRefusedStyle,
  deployBuild,
  deployOverride,
  edit,
  expect,
  installedIn,
  markPage,
  test,
} from './support/index.ts';
import { EXISTING_PROJECTS } from './support/projects.ts';

for (const [title, { creator, packages }] of Object.entries(EXISTING_PROJECTS)) {
  test(`Vite's own React template, with ${title}, becomes an app by the manual`, async ({
    page,
    serve,
    dev,
    policyViolations,
  }) => {
    const project = prepared(creator, 'diary');
    const server = await dev(project, installedIn(project));
    const counter = page.getByRole('button', { name: /count is/i });
    const expectHotEdit = async (from, to) => {
      await counter.click();
      const expectSamePage = await markPage(page);
      edit(project, 'src/App.tsx', from, to);
      await expect(page.getByText(to)).toBeVisible();
      await expect(counter).toHaveText(/count is 1/i);
      await expectSamePage();
    };

    await test.step('in the local portal', async () => {
      await page.goto(`${server.url}/apps/site-diary/`);
      await expectHotEdit('and save to test', 'and keep the count with');
    });

    await test.step('as an override in a deployed portal', async () => {
      const portal = await deployOverride(page, serve, 'site-diary', server);
      await page.goto(`${portal.url}/apps/site-diary/`);
      await expectHotEdit('and keep the count with', 'from afar with');
      await expect(page.getByRole('img', { name: 'React logo' })).not.toHaveJSProperty('naturalWidth', 0);
      allowRefusedStyle(policyViolations);
    });

    await test.step('built', async () => {
      const portal = await deployBuild(serve, project);
      await page.goto(`${portal.url}/apps/site-diary/`);
      await counter.click();
      await expect(counter).toHaveText(/count is 1/i);
    });

    // Other tests share React, and build a portal, with the newest Vite.
    if (packages.length === 0) return;
    await test.step('built with React shared', async () => {
      const portal = await deployBuild(serve, join(project, 'sharing'));
      await page.goto(`${portal.url}/apps/site-diary/`);
      await counter.click();
      await expect(counter).toHaveText(/count is 1/i);
      expect(portal.requests.filter((path) => /\/react-.*\.js$/.test(path))).toHaveLength(2);
    });

    await test.step('through the script tag of a portal that the same Vite built', async () => {
      const dist = join(project, 'site/dist');
      const built = readdirSync(dist, { recursive: true, encoding: 'utf8' })
        .filter((path) => /\.(js|css|html)$/.test(path))
        .map((path) => [`/site/${path}`, readFileSync(join(dist, path))]);
      const tag = '<script src="/site/embed.js" data-config="/portal.config.json"></script>';
      const host = { '/host.html': html(tag + outletsFor(['site-diary'])), ...Object.fromEntries(built) };
      const portal = await deployBuild(serve, project);
      Object.assign(portal.files, host);
      await page.goto(`${portal.url}/host.html`);
      await expect(counter).toHaveText(/count is 0/i);
    });
  });
}
