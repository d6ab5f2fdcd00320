import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { listen, pathOf, readServed, sendFile } from '../../portal/dev/site/static-files.ts';
import { run } from '../support/build.ts';
import { CONTEXT } from '../support/host-page.ts';
import { pickContext } from '../support/index.ts';
import { manualPages } from '../support/manual.ts';
import { prepared, ROOT } from '../support/paths.ts';
import { edit, expect, installedIn, test } from './support/index.ts';
import { expectToFollowOnHostPage, expectToShip, KEY, readJson, shown } from './support/scaffolded.ts';

test.describe('installed from a tarball', () => {
  const project = () => prepared('from-tarball', KEY);
  const packageFolder = () => join(project(), 'node_modules/portico-runtime');

  test('a scaffolded app follows the context, in the portal and through the script tag', async ({
    page,
    serve,
  }) => {
    await expectToShip({ page, serve }, project());
  });

  test('the package has each entry point with its source, and nothing meant for the repository', async () => {
    const { exports, customElements } = readJson(packageFolder(), 'package.json');
    for (const [name, [source]] of Object.entries<string[]>(
      readJson(ROOT, 'tsconfig.json').compilerOptions.paths,
    )) {
      const map = readJson(packageFolder(), `${exports[name.replace('portico-runtime', '.')]}.map`);
      expect(map.sourcesContent, name).toEqual([readFileSync(join(ROOT, source), 'utf8')]);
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
    expect(await run(project(), process.execPath, '--input-type=module', '-e', inNode)).toBe('42\n');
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

  test('portico dev remounts on a change, keeps route and context, and survives a mistake', async ({
    page,
    serve,
    dev,
  }) => {
    const { url } = await dev(project(), installedIn(project()));
    await page.goto(`${url}/apps/${KEY}/some/route`);
    await pickContext(page, 'Ridge substation');
    await expect(shown(page)).toHaveText('Blåfjell wind farm');
    await page.evaluate(() => (window.marked = true));

    edit(project(), 'src/index.ts', 'export default', 'const = ; export default');
    await expect(page.locator('vite-error-overlay')).toContainText('src/index.ts');
    edit(project(), 'src/index.ts', /const = ; (.*?<p>)/s, '$1Now ');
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
  });

  test('a scaffolded portal builds into a static site with the script tag and a platform', async ({
    page,
    serve,
  }) => {
    const site = prepared('from-tarball', KEY, 'plant-portal/dist');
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

      const allowed = () =>
        page.evaluate(() => {
          const { modules } = document.querySelector('portico-app');
          return ['read', 'edit'].filter((action) => modules?.permissions.can(action));
        });
      expect(await allowed()).toEqual(['read']);
      const account = { id: 'planner', name: 'Planner', username: 'planner', roles: ['planner'] };
      await page.evaluate((given) => window.portico.setTokenProvider(() => 'token', given), account);
      await expect.poll(allowed, "the scaffold's module follows the account").toEqual(['read', 'edit']);
    } finally {
      await server.close();
    }
  });
});
