import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  existsSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { listen, pathOf, readServed, sendFile } from '../../portal/dev/site/static-files.ts';
import { packTarball, run } from './support/install.ts';
import {
  expectToFollowOnHostPage,
  expectToShip,
  installed,
  KEY,
  readJson,
  shown,
} from './support/scaffolded.ts';
import { CONTEXT } from '../support/host-page.ts';
import { expect, pickContext, test } from '../support/index.ts';
import { examplesIn, manualPages } from '../support/manual.ts';
import { ROOT } from '../support/paths.ts';
import { freePort, startProcess } from '../support/processes.ts';

test.describe('installed from a tarball', () => {
  const install = installed(packTarball);
  const packageFolder = () => join(install.project, 'node_modules/portico-runtime');
  const portico = (...args: string[]) =>
    run(install.project, 'npm', 'exec', '--no', '--', 'portico', ...args);

  test('a scaffolded app follows the context, in the portal and through the script tag', async ({
    page,
    serve,
  }) => {
    await expectToShip({ page, serve }, install.project);
  });

  test('publint, attw and tests in the scaffolded app pass', async () => {
    const tool = (...args: string[]) => run(ROOT, 'npm', 'exec', '--no', '--', ...args);
    cpSync(
      join(ROOT, 'e2e/packaging/support/routed.test.ts.template'),
      join(install.project, 'src/routed.test.ts'),
    );
    const [tested] = await Promise.all([
      run(install.project, 'npm', 'test'),
      tool('publint', 'run', install.source, '--strict'),
      tool('attw', install.source, '--profile', 'esm-only', '--no-definitely-typed'),
    ]);
    expect(tested).toMatch(/Tests\s+3 passed/);
  });

  test('the package has each entry point with its source, and nothing meant for the repository', async () => {
    const { exports, customElements } = readJson(packageFolder(), 'package.json');
    for (const [name, [source]] of Object.entries<string[]>(
      readJson(ROOT, 'tsconfig.json').compilerOptions.paths,
    )) {
      const map = readJson(packageFolder(), `${exports[name.replace('portico-runtime', '.')]}.map`);
      expect(map.sourcesContent, name).toEqual([
        readFileSync(join(install.home, 'checkout', source), 'utf8'),
      ]);
    }
    const files = readdirSync(packageFolder(), { recursive: true, encoding: 'utf8' });
    const unwanted = /\.(test|fixture|types)\.(js|d\.ts)|tools.(services|site|test|package)|^(apps|e2e)/;
    expect(files.filter((file) => unwanted.test(file))).toEqual([]);

    const { modules } = readJson(packageFolder(), customElements);
    expect(modules.map(({ declarations }) => declarations[0].tagName)).toEqual(
      expect.arrayContaining(['portico-app', 'portico-root', 'portico-portal', 'portico-context-picker']),
    );
    expect(readJson(packageFolder(), 'dist/lib/schemas/config.json').required).toEqual(['apps']);
    const inNode = `const { Query } = await import('portico-runtime/query');
      console.log((await new Query({ client: { fn: async (n) => n * 2 } }).queryAsync(21)).value);`;
    expect(await run(install.project, process.execPath, '--input-type=module', '-e', inNode)).toBe('42\n');
  });

  test('every link in the installed README and manual leads to a file of the package', () => {
    const pages = manualPages().map((path) => join(packageFolder(), relative(ROOT, path)));
    const targets = pages.flatMap((path) =>
      [...readFileSync(path, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) =>
        join(dirname(path), link),
      ),
    );
    expect(targets).toContain(join(packageFolder(), 'docs/nginx.conf'));
    expect(targets.filter((target) => !existsSync(target))).toEqual([]);
  });

  test("the manual's TypeScript examples compile against the package", async () => {
    // Within the packed copy, the package's own name resolves through its exports to what was built.
    const folder = join(install.home, 'checkout/examples');
    mkdirSync(folder);
    for (const path of manualPages()) {
      examplesIn(path).forEach((code, index) => {
        writeFileSync(join(folder, `${basename(path, '.md')}-${index + 1}.ts`), `${code}\nexport {};`);
      });
    }
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      module: 'nodenext',
      target: 'es2023',
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    expect(readdirSync(folder).length).toBeGreaterThan(20);
    await run(ROOT, 'npm', 'exec', '--no', '--', 'tsc', '--project', folder);
  });

  test('portico dev remounts on a change, keeps route and context, and survives a mistake', async ({
    page,
    serve,
  }) => {
    const source = join(install.project, 'src/index.ts');
    const original = readFileSync(source, 'utf8');
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const bin = join(packageFolder(), readJson(packageFolder(), 'package.json').bin.portico);
    const dev = await startProcess(
      process.execPath,
      [bin, 'dev', install.project, '--port', `${port}`],
      `${url}/manifest.json`,
    );
    try {
      await page.goto(`${url}/apps/${KEY}/some/route`);
      await pickContext(page, 'Ridge substation');
      await expect(shown(page)).toHaveText('Blåfjell wind farm');
      await page.evaluate(() => (window.marked = true));

      writeFileSync(source, `${original} const = ;`);
      await expect(page.locator('vite-error-overlay')).toContainText('src/index.ts');
      writeFileSync(source, original.replace('<p>', '<p>Now '));
      await expect(shown(page)).toHaveText('Now Blåfjell wind farm');
      await expect(page).toHaveURL(`${url}/apps/${KEY}/some/route?context=f3`);
      expect(await page.evaluate(() => window.marked), 'the page was not reloaded').toBe(true);

      const headers = { origin: 'https://portal.example' };
      const manifest = await (await fetch(`${url}/manifest.json`, { headers })).json();
      const allowed = async (path: string) =>
        (await fetch(`${url}/${path}`, { headers })).headers.get('access-control-allow-origin');
      const { entryPoint } = manifest.build;
      const paths = ['manifest.json', entryPoint, `${entryPoint}.map`, 'src/index.ts'];
      expect(await Promise.all(paths.map(allowed))).toEqual(['*', '*', null, null]);

      const deployed = await serve({ config: { apps: [], context: CONTEXT, allowOverrides: true } });
      const overrides = JSON.stringify({ version: 1, apps: { [KEY]: `${url}/manifest.json` } });
      await page.addInitScript((value) => sessionStorage.setItem('portico.appOverrides', value), overrides);
      await page.goto(`${deployed.url}/apps/${KEY}/?context=p2`);
      await expect(shown(page)).toHaveText('Now Kestrel');
      await page.goto('about:blank');
    } finally {
      await dev.close();
      writeFileSync(source, original);
    }
  });

  test('a scaffolded portal builds into a static site with the script tag', async ({ page, serve }) => {
    // Inside the app's folder, it finds the packages that are installed there.
    const project = join(install.project, 'plant-portal');
    await portico('create', 'portal', project);
    await portico('build', '--out-dir', join(project, 'public/diary'));
    const manifest = readJson(project, 'public/diary/manifest.json');
    const feed = [{ ...manifest, build: { ...manifest.build, assetPath: 'diary' } }];
    writeFileSync(join(project, 'public/apps.json'), JSON.stringify(feed));
    // The portal's entry alone must bring the type of every module.
    appendFileSync(
      join(project, 'src/main.ts'),
      "document.addEventListener('portico-ready', ({ detail }) => detail.app.error$);",
    );
    const [checked] = await Promise.all(
      ['test', 'types', 'build'].map((script) => run(project, 'npm', 'run', script)),
    );
    expect(checked).toContain(`${KEY}  0.1.0  Site diary  diary/app-`);

    const site = join(project, 'dist');
    expect(readdirSync(site)).toEqual(expect.arrayContaining(['auth-redirect.html', 'auth-redirect.js']));
    const server = await listen(0, async (request, response) => {
      const path = pathOf(request).startsWith('/apps/') ? '/' : pathOf(request);
      sendFile(response, path, await readServed(site, path));
    });
    try {
      const url = `http://127.0.0.1:${server.port}`;
      await page.goto(`${url}/apps/${KEY}/?context=p1`);
      await expect(shown(page)).toHaveText('Fictional harbour');
      await expectToFollowOnHostPage({ page, serve }, url, 'p2', 'Fictional wind farm');
    } finally {
      await server.close();
    }
  });
});
