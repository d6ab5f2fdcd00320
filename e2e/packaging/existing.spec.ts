import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { outletsFor } from '../support/built-apps.ts';
import { INSTALL_TIMEOUT, run } from './support/install.ts';
import { html } from '../support/host-page.ts';
import { ROOT } from '../support/paths.ts';
import {
  allowRefusedStyle,
  deployBuild,
  deployOverride,
  edit,
  expect,
  installedIn,
  markPage,
  test,
  write,
} from './support/index.ts';

const PROJECTS = {
  'React 19 and Vite 8': { creator: 'create-vite', packages: [] },
  "React 18.0, Vite 6.0 and Fusion's packages": {
    creator: 'create-vite-6',
    packages: [
      'react@18.0.0',
      'react-dom@18.0.0',
      'vite@6.0.0',
      '@equinor/fusion-framework-module-context@7.0.3',
      '@equinor/fusion-framework-react-module@3.1.13',
    ],
  },
};

/** The files that the manual tells a team to add. Each block there follows a line that ends in its path. */
function filesInManual() {
  const manual = readFileSync(join(ROOT, 'docs/developing.md'), 'utf8');
  const [section] = /^## In a project that you already have.*?(?=^## )/ms.exec(manual);
  const blocks = [...section.matchAll(/`([\w./]+)`:\n\n```\w+\n(.*?)^```/gms)];
  return Object.fromEntries(blocks.map(([, path, content]) => [path, content]));
}

for (const [title, { creator, packages }] of Object.entries(PROJECTS)) {
  test(`Vite's own React template, with ${title}, becomes an app by the manual`, async ({
    page,
    serve,
    folder,
    tarball,
    dev,
    policyViolations,
  }) => {
    test.setTimeout(INSTALL_TIMEOUT);
    const project = join(folder, 'diary');
    const create = join(ROOT, 'e2e/packaging/node_modules', creator, 'index.js');
    await run(folder, process.execPath, create, 'diary', '--template', 'react-ts');
    await run(project, 'npm', 'install', '--save-exact', ...packages, tarball);
    const files = filesInManual();
    expect(Object.keys(files)).toEqual(['src/portico.ts', 'app.manifest.json']);
    write(project, files);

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

    await test.step('built, with its types checked', async () => {
      await run(project, 'npm', 'exec', '--no', '--', 'tsc', '-b');
      await run(project, 'npm', 'exec', '--no', '--', 'portico', 'build');
      const portal = await deployBuild(serve, project);
      await page.goto(`${portal.url}/apps/site-diary/`);
      await counter.click();
      await expect(counter).toHaveText(/count is 1/i);
    });

    // Another test builds a portal with the newest Vite.
    if (packages.length === 0) return;
    await test.step('through the script tag of a portal that the same Vite built', async () => {
      // Inside the app's folder, it finds the packages that are installed there.
      await run(project, 'npm', 'exec', '--no', '--', 'portico', 'create', 'portal', 'site');
      await run(join(project, 'site'), 'npm', 'run', 'build');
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
