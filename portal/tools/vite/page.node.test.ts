import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createServer } from 'vite';
import { listen } from '../../dev/site/static-files.ts';
import { portico as command } from '../releases/releases.fixture.ts';
import { withPortals } from './dev-join.ts';
import { portico } from './plugin.ts';
import { manifestOf, project } from './project.fixture.ts';

const pageProject = (t, entryPoint: string, files = {}, extra = {}) =>
  project(t, {
    'app.manifest.json': manifestOf('docs', { entryPoint }, { dom: 'frame', ...extra }),
    'index.html': '<!doctype html><title>Docs</title><script type="module" src="/main.js"></script>',
    'main.js': 'document.title = "Started";',
    'vite.config.mjs': 'export default { logLevel: "silent" };',
    ...files,
  });

test("a page's build is relative, keeps a web app's manifest, replaces the last, and can be published", async (t) => {
  const cwd = pageProject(t, './?site={context.id}', { 'public/manifest.json': '{}' });
  const read = (name: string) => readFileSync(join(cwd, 'dist', name), 'utf8');
  for (const line of ['build', 'build', 'publish --channel test']) {
    const { code, err } = await command(cwd, line);
    assert.deepEqual([code, err], [0, ''], line);
  }
  assert.match(read('index.html'), /src="\.\/assets\/index-/);
  assert.equal(read('manifest.json'), '{}');
  assert.equal(JSON.parse(read('portico-manifest.json')).build.entryPoint, 'index.html?site={context.id}');
});

test("the project's list of pages holds, and its own build in dist is left alone", async (t) => {
  const config = `const input = ['index.html', 'about.html'].map((name) => new URL(name, import.meta.url).pathname);
    export default { logLevel: 'silent', build: { rollupOptions: { input } } };`;
  const files = { 'about.html': '<p>About', 'vite.config.mjs': config, 'dist/index.html': 'Mine' };
  const cwd = pageProject(t, 'index.html', files);
  assert.match((await command(cwd, 'build')).out, /portico publish dist-portico /);
  assert.ok(existsSync(join(cwd, 'dist-portico/about.html')));
  assert.equal(readFileSync(join(cwd, 'dist/index.html'), 'utf8'), 'Mine');
});

test('build says what to do with a script or a URL for an entry', async (t) => {
  assert.match(
    (await command(pageProject(t, 'main.js'), 'build')).err,
    /should be a page such as "index\.html"/,
  );
  assert.match((await command(pageProject(t, 'https://docs.example/'), 'build')).err, /nothing to build/);
});

test("only the tag for a portal's frame.js is pointed at the development server", () => {
  const changed = (html: string) => withPortals(html, ['http://localhost:1']).html;
  assert.equal(
    changed('<script integrity="x" SRC=https://portal.example/a/frame.js?v=1></script>'),
    '<script src="/@portico-frame.js" data-allow="https://portal.example http://localhost:1"></script>',
  );
  assert.match(
    changed('<script src="/frame.js" data-allow="https://a.example">'),
    /a\.example http:\/\/localhost:1"/,
  );
  for (const own of [
    '<script src="js/frame.js">',
    '<script src="/iframe.js">',
    '<!-- <script src="/frame.js"> -->',
  ]) {
    assert.equal(changed(own), own);
  }
});

async function serve(t, root: string, options = {}) {
  const server = await createServer({ root, plugins: [portico(options)], server: { port: 0 } });
  t.after(() => server.close());
  const [portal] = (await server.listen()).resolvedUrls.local;
  const manifest = async (headers = {}) => (await fetch(`${portal}manifest.json`, { headers })).json();
  return { portal, manifest };
}

const textAt = async (url: URL | string) => (await fetch(url, { headers: { accept: 'text/html' } })).text();

test('every path on its port is the page’s, and none on the portal’s port is', async (t) => {
  const deployed = await listen(0, ({ url }, response) =>
    response.end(JSON.stringify({ apps: [], title: url })),
  );
  t.after(() => deployed.close());
  const root = pageProject(t, 'index.html?site={context.id}', { 'public/manifest.json': 'Mine' });
  const { portal, manifest } = await serve(t, root, {
    portal: `http://127.0.0.1:${deployed.port}/config.json`,
  });
  const entry = new URL((await manifest()).build.entryPoint);
  assert.equal(entry.pathname + entry.search, '/?site={context.id}');
  for (const path of ['/', '/apps/docs/', '/api/orders']) {
    assert.match(await textAt(new URL(path, entry)), /<title>Docs/, path);
  }
  assert.equal(await textAt(new URL('/manifest.json', entry)), 'Mine');
  assert.match(await textAt(`${portal}apps/docs/list/7`), /<portico-portal/);
  assert.equal((await (await fetch(`${portal}api/orders`)).json()).title, '/api/orders');

  await manifest({ origin: 'http://localhost:1' });
  await manifest({ origin: 'https://stranger.example' });
  const page = await textAt(entry);
  assert.ok(page.includes(`content="${new URL(portal).origin} http://localhost:1"`), page);
});

test("a site's own page takes its place, and without one the site itself is framed", async (t) => {
  const site = 'https://docs.example/v2/#/start';
  const root = pageProject(t, site, {}, { frame: { signIn: '/v2/login' } });
  const { portal, manifest } = await serve(t, root);
  const { build, frame } = await manifest();
  assert.match(build.entryPoint, /^http:\/\/127\.0\.0\.1:\d+\/#\/start$/);
  assert.equal(frame.signIn, './login');
  assert.equal((await fetch(`${portal}nothing`)).status, 404);
  rmSync(join(root, 'index.html'));
  assert.equal((await manifest()).build.entryPoint, site);
});
