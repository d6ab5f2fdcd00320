import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { project } from '../vite/project.fixture.ts';
import { portico } from './releases.fixture.ts';

const manifest = (entryPoint = 'index.html', extra = {}) => ({
  appKey: 'docs',
  displayName: 'Docs',
  dom: 'frame',
  ...extra,
  build: { entryPoint },
});
const site = (page: string, files = {}) => ({
  'app.manifest.json': manifest(),
  'dist/index.html': page,
  'dist/assets/x.js': 'module.exports = require("./gone.js"); <!-- not a module',
  'dist/assets/x.png': '',
  ...files,
});
const liveIn = (cwd: string, channel = 'test') =>
  JSON.parse(readFileSync(join(cwd, `store/feeds/${channel}.json`), 'utf8')).value[0];
const storedFile = (cwd: string, url: string) => new URL(url, pathToFileURL(join(cwd, 'store/feeds/x')));

const ROOTED = /names its own file as \/.*base: '\.\/'/;
const REFUSED: [string, Record<string, string | object>, RegExp][] = [
  ['a script from the root', site('<script type="module" src="/assets/x.js"></script>'), ROOTED],
  ['minified markup', site('<SCRIPT defer SRC=/assets/x.js?v=1></SCRIPT>'), ROOTED],
  ['another base', site("<script src='/permits/assets/x.js'></script>"), ROOTED],
  ['a base element', site('<base href="/"><script src="assets/x.js"></script>'), /<base href="\/">.*base: /],
  ['an inline import', site('<script type="module">import("/assets/x.js")</script>'), ROOTED],
  ['a set of images', site('<img alt="a > b" srcset="assets/x.png 1x, /assets/x.png 2x">'), ROOTED],
  ['an inline style', site('<p style="background: url(/assets/x.png)">'), ROOTED],
  ['a link to its own page', site('<a href="/about/">', { 'dist/about/index.html': '' }), ROOTED],
  [
    'the stylesheet of a linked page',
    site('<a href="b.html">', {
      'dist/b.html': '<link rel="stylesheet" href="b.css">',
      'dist/b.css': 'p { background: url("/assets/x.png") }',
    }),
    /b\.css names its own file as \/assets\/x\.png/,
  ],
  ['no manifest', { 'dist/index.html': '' }, /has a page, but no manifest.*"dom":"frame"/],
  [
    'no "dom"',
    {
      'dist/index.html': '',
      'dist/manifest.json': {
        ...manifest(),
        dom: undefined,
        build: { version: '1', entryPoint: 'index.html' },
      },
    },
    /add "dom": "frame"/,
  ],
  [
    'a page further down',
    { 'app.manifest.json': manifest(), 'dist/www/index.html': '' },
    /"www\/index\.html"\?/,
  ],
  ['a script for an entry', site('', { 'app.manifest.json': manifest('assets/x.js') }), /URL of a page/],
  ['an entry from the root', site('', { 'app.manifest.json': manifest('/index.html') }), /"index\.html"\?/],
  [
    'a wrong placeholder',
    site('', { 'app.manifest.json': manifest('?a={context.key}') }),
    /\{context\.key\}/,
  ],
  [
    'a faulty frame',
    site('', { 'app.manifest.json': manifest('./', { frame: { scopes: 'all' } }) }),
    /"frame\.scopes" should be a list/,
  ],
  ['a whole project', site('', { 'dist/package.json': {}, 'dist/node_modules/a': '' }), /is a project/],
  ['a URL', site('', { 'app.manifest.json': manifest('https://docs.example/') }), /leave the folder out/],
];

for (const [name, files, message] of REFUSED) {
  test(`publish refuses a folder of pages with ${name}, and makes no store`, async (t) => {
    const cwd = project(t, files);
    const { code, err } = await portico(cwd, 'publish dist --channel test');
    assert.match(err, message);
    assert.equal(code, 1);
    assert.equal(existsSync(join(cwd, 'store')), false);
  });
}

test('what is the portal’s, on another origin, or only text is no fault', async (t) => {
  const page = `<script src="/frame.js"></script><script src="assets/x.js"></script>
    <script src="https://cdn.example/assets/x.js"></script><img src="//cdn.example/assets/x.png">
    <a href="/">Home</a><a href="/apps/other/index.html">Other</a><a href="#/list">List</a><a href="mailto:">
    <!-- <img src="/assets/x.png"> --><script>write('<img src="/assets/x.png">')</script>
    <img src="data:,"><img src="assets/bl%C3%A5%20x.png"><script src="node_modules/lib/lib.js"></script>`;
  const more = { 'dist/assets/blå x.png': '', 'dist/package.json': {}, 'dist/node_modules/lib/lib.js': '' };
  const { code, err } = await portico(project(t, site(page, more)), 'publish --channel test');
  assert.deepEqual([code, err], [0, '']);
});

test('what leaves the app usable is a warning', async (t) => {
  const page = '<link rel="icon" href="/assets/x.png"><script src="env.js"></script><a href="about.html">';
  const cwd = project(t, site(page, { 'dist/404.html': '<script src="/assets/x.js"></script>' }));
  const { code, err } = await portico(cwd, 'publish --channel test');
  assert.match(err, /as \/assets\/x\.png.*\n.*needs env\.js.*\n.*needs about\.html.*\n.*404\.html names/);
  assert.equal(code, 0);
});

for (const [given, published = given] of [
  ['index.html?site={context.id}&all#/{locale}/start'],
  ['{locale}/index.html'],
  ['./', 'index.html'],
  ['.', 'index.html'],
  ['en/?a=b/', 'en/index.html?a=b/'],
  ['#/start', 'index.html#/start'],
]) {
  test(`the entry ${given} is published as ${published}`, async (t) => {
    const cwd = project(t, site('', { 'app.manifest.json': manifest(given), 'dist/en/index.html': '' }));
    assert.equal((await portico(cwd, 'publish --channel test')).err, '');
    assert.equal(liveIn(cwd).build.entryPoint, published);
    assert.equal((await portico(cwd, 'check store/feeds/test.json --strict')).err, '');
  });
}

test("another tool's folder goes unchanged through publish, promote and rollback", async (t) => {
  const webApp = '{ "name": "Docs" }';
  const given = manifest('index.html?site={context.id}', { icon: 'docs.svg' });
  const files = {
    'docs.json': given,
    'docs.svg': '<svg/>',
    'out/index.html': '',
    'out/manifest.json': webApp,
  };
  const cwd = project(t, files);
  const said = [];
  for (const line of [
    'publish out --manifest docs.json --channel test',
    'promote docs --from test --channel live',
    'publish out --manifest docs.json --version 2.0.0 --channel live',
    'rollback docs --channel live',
    'releases docs',
  ]) {
    const { code, out, err } = await portico(cwd, line);
    assert.deepEqual([code, err], [0, ''], line);
    said.push(out);
  }
  assert.match(said.at(-1), /live +0\.0\.0 .*rollback\nlive +2\.0\.0 /);
  const { build, icon } = liveIn(cwd, 'live');
  assert.equal(build.entryPoint, given.build.entryPoint);
  assert.equal(readFileSync(storedFile(cwd, `${build.assetPath}manifest.json`), 'utf8'), webApp);
  assert.equal(readFileSync(storedFile(cwd, icon), 'utf8'), '<svg/>');
});

test('a manifest that is only a URL is released like any other, and no folder with it', async (t) => {
  const at = (url: string) => manifest(url, { dom: 'tab', frame: 'mine' });
  const first = 'https://docs.example/{context.id}';
  const cwd = project(t, {
    'app.manifest.json': at(first),
    'new.json': at('https://new.example/'),
    'dist/a': '',
  });
  assert.equal((await portico(cwd, 'publish --channel test')).err, '');
  assert.match((await portico(cwd, 'publish --manifest new.json --channel test')).err, /with --version/);
  await portico(cwd, 'publish --manifest new.json --version 2 --channel test');
  assert.equal(liveIn(cwd).build.entryPoint, 'https://new.example/');
  await portico(cwd, 'rollback docs --channel test');
  const { build } = liveIn(cwd);
  assert.equal(build.entryPoint, first);
  assert.equal(existsSync(storedFile(cwd, `${build.assetPath}a`)), false);
});
