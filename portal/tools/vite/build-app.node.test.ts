import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join, resolve } from 'node:path';
import { test, type TestContext } from 'node:test';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { build, createLogger } from 'vite';
import { VERSION } from '../../../modules/support/version.ts';
import { type BuildAppOptions, buildApp } from './build-app.ts';
import { portico } from './plugin.ts';
import { manifestOf, project } from './project.fixture.ts';

const PLAIN = 'export default class extends HTMLElement {}';
const WITH_RXJS = "import { of } from 'rxjs';\nexport default class extends HTMLElement { value = of(1); }";
const WITH_DECORATORS = `import { ReactiveElement } from '@lit/reactive-element';
import { property, state } from 'lit/decorators.js';
export default class extends ReactiveElement { @property() name = 'a'; @state() accessor count = 0; }`;

function app(t: TestContext, files: Record<string, string | object>) {
  const root = project(t, { 'app.manifest.json': manifestOf('diary'), 'index.ts': PLAIN, ...files });
  symlinkSync(resolve('node_modules'), join(root, 'node_modules'), 'junction');
  return root;
}

async function built(
  t: TestContext,
  files: Record<string, string | object>,
  options: Partial<BuildAppOptions> = {},
) {
  const root = app(t, files);
  const outDir = join(root, 'dist');
  const manifest = await buildApp({
    root,
    outDir,
    ...options,
    vite: { logLevel: 'silent', ...options.vite },
  });
  const read = (name: string) => readFileSync(join(outDir, name), 'utf8');
  const names = readdirSync(outDir);
  const stems = names.map((name) => name.replace(/-[\w-]{8}\./, '.')).sort();
  return { root, manifest, names, stems, read, entry: read(manifest.build.entryPoint) };
}

test('the manifest names the hashed entry, its integrity and the icon, and keeps the rest as written', async (t) => {
  const extra = {
    $schema: 'schema.json',
    icon: 'art/logo.svg',
    owner: 'Planning',
    config: { endpoints: { api: '/api' } },
  };
  const { manifest, entry, read, stems } = await built(t, {
    'app.manifest.json': manifestOf('diary', { version: undefined }, extra),
    'package.json': { version: '2.3.4' },
    'art/logo.svg': '<svg/>',
  });
  assert.deepEqual(stems, ['app.js', 'icon.svg', 'manifest.json']);
  assert.deepEqual(JSON.parse(read('manifest.json')), manifest);
  assert.equal(manifest.build.integrity, `sha384-${createHash('sha384').update(entry).digest('base64')}`);
  assert.equal(read(manifest.icon as string), '<svg/>');
  assert.deepEqual(
    [manifest.build.version, manifest.owner, manifest.config, manifest.$schema],
    ['2.3.4', 'Planning', extra.config, undefined],
  );
  assert.doesNotMatch(entry, /portico/);
});

test('a library counts only if the app still uses it after tree-shaking', async (t) => {
  const { stems } = await built(t, {
    'index.ts': `import type { Observable } from 'rxjs'; export { used as default } from './parts.ts'; export type T = Observable<1>;`,
    'parts.ts': `import { of } from 'rxjs'; import { LitElement } from 'lit';
      export const unused = () => of(1); export class used extends LitElement {}`,
  });
  assert.deepEqual(stems, ['app.js', 'lit.js', 'manifest.json']);
});

test('a library that is not shared is bundled with the app', async (t) => {
  for (const shared of [false, { rxjs: false }] as const) {
    const { stems, entry } = await built(t, { 'index.ts': WITH_RXJS }, { shared });
    assert.deepEqual(stems, ['app.js', 'manifest.json']);
    assert.doesNotMatch(entry, /portico\.libraries/);
  }
});

test("the project's own plugin and its options win over the one that the command adds", async (t) => {
  const root = app(t, { 'index.ts': WITH_RXJS });
  await build({ root, logLevel: 'silent', plugins: [portico({ shared: false }), portico()] });
  assert.equal(readdirSync(join(root, 'dist')).length, 2);
});

test('every form of import reads from the copy in the registry', async (t) => {
  const { root, manifest } = await built(t, {
    'package.json': { type: 'module' },
    'index.ts': `import * as all from 'rxjs'; import { map as renamed } from 'rxjs/operators';
      import required from './old.cjs';
      export default [Object.keys(all), renamed, required];`,
    'old.cjs': "module.exports = require('rxjs').of;",
  });
  const modules = { rxjs: { of: 'shared of' }, 'rxjs/operators': { map: 'shared map' } };
  const copy = { name: 'rxjs', version: '7.99.0', specifiers: Object.keys(modules), modules };
  Reflect.set(globalThis, Symbol.for('portico.libraries'), new Set([copy]));
  const entry = await import(pathToFileURL(join(root, 'dist', manifest.build.entryPoint)).href);
  assert.deepEqual(entry.default, [['of'], 'shared map', 'shared of']);
});

/** Imports a build as a page would, whose registry of libraries lasts until the test ends. */
function importInPage(t: TestContext, { root, manifest }) {
  const append = (link) => link.onload({ type: 'load' });
  const registry = Symbol.for('portico.libraries');
  if (!globalThis.document) Reflect.deleteProperty(globalThis, registry);
  Object.assign(globalThis, { document: { createElement: () => ({ remove() {} }), head: { append } } });
  t.after(() => [registry, 'document'].forEach((key) => Reflect.deleteProperty(globalThis, key)));
  return import(pathToFileURL(join(root, 'dist', manifest.build.entryPoint)).href);
}

/** The files of a package that the project has installed. */
function packageOf(name: string, code: string, version = '1.0.0') {
  return {
    [`node_modules/${name}/package.json`]: { name, version },
    [`node_modules/${name}/index.js`]: code,
  };
}

async function builtWithPackages(t: TestContext, files: object, shared: BuildAppOptions['shared']) {
  const root = project(t, {
    'app.manifest.json': manifestOf('diary'),
    'package.json': { type: 'module' },
    ...files,
  });
  return {
    root,
    manifest: await buildApp({ root, outDir: join(root, 'dist'), shared, vite: { logLevel: 'silent' } }),
  };
}

test("a shared kit has the app's React, whether it imports or requires it", async (t) => {
  const files = {
    ...packageOf('kit', "import { useState } from 'react'; export const Label = () => useState('kit')[0];"),
    'index.ts': `import { createElement } from 'react'; import { renderToString } from 'react-dom/server.edge';
      import { Label } from 'kit'; export default renderToString(createElement(Label));`,
  };
  const root = project(t, {
    'app.manifest.json': manifestOf('diary'),
    'package.json': { type: 'module' },
    ...files,
  });
  for (const name of ['react', 'react-dom'])
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name), 'junction');
  const shared = { kit: ['kit'], react: ['react'], 'react-dom': ['react-dom/server.edge'] };
  const manifest = await buildApp({ root, outDir: join(root, 'dist'), shared, vite: { logLevel: 'silent' } });
  assert.equal((await importInPage(t, { root, manifest })).default, 'kit');
});

test('a kit is shared only by apps that get the same copy of what it imports', async (t) => {
  const run = async (version: string) => {
    const files = {
      ...packageOf('core', 'export const state = {};', version),
      ...packageOf('kit', "import { state } from 'core'; export const kit = { state };"),
      'index.ts': "import { state } from 'core'; import { kit } from 'kit'; export default { state, kit };",
    };
    const build = await builtWithPackages(t, files, { core: ['core'], kit: ['kit'] });
    return (await importInPage(t, build)).default;
  };
  const apps = [await run('1.0.0'), await run('2.0.0'), await run('1.0.0')];
  for (const { state, kit } of apps) assert.equal(kit.state, state);
  assert.notEqual(apps[0].state, apps[1].state);
  assert.equal(apps[0].kit, apps[2].kit);
});

test('shared libraries that import each other run on copies, and on one if they are listed together', async (t) => {
  const files = {
    ...packageOf('hen', "import { egg } from 'egg'; export const hen = () => egg;"),
    ...packageOf('egg', "import { hen } from 'hen'; export const egg = () => hen;"),
    'index.ts': "import { hen } from 'hen'; import { egg } from 'egg'; export default hen() === egg;",
  };
  const apart = await builtWithPackages(t, files, { hen: ['hen'], egg: ['egg'] });
  assert.equal((await importInPage(t, apart)).default, false);
  const together = await builtWithPackages(t, files, { hen: ['hen', 'egg'] });
  assert.equal((await importInPage(t, together)).default, true);
});

test("BASE_URL is the build's folder in every kind of module, however it is read", async (t) => {
  const compiler = {
    name: 'compiler',
    transform: (code, id) => (id.endsWith('.page') ? `export default ${code};` : undefined),
  };
  const root = project(t, {
    'app.manifest.json': manifestOf('diary'),
    'package.json': { type: 'module' },
    ...packageOf('kit', 'export default import.meta.env.BASE_URL;'),
    'view.page': 'import.meta.env.BASE_URL',
    'worker.ts': 'postMessage(import.meta.env.BASE_URL);',
    'index.ts': `import view from './view.page'; import kit from 'kit'; import Inline from './worker.ts?worker&inline';
      const { BASE_URL } = import.meta.env;
      export default { read: [view, kit, BASE_URL, import.meta.env['BASE_URL']], Inline, text: \`import.meta.env.BASE_URL\` };`,
  });
  const vite = { logLevel: 'silent', plugins: [compiler] } as const;
  const manifest = await buildApp({ root, outDir: join(root, 'dist'), shared: { kit: ['kit'] }, vite });
  const { read, Inline, text } = (await importInPage(t, { root, manifest })).default;
  // With no Blob, Vite starts the worker from a data: URL.
  const postMessage = (base) => read.push(base);
  globalThis.Worker = function (url) {
    runInNewContext(decodeURIComponent(url.replace(/^.*?,/, '')), { self: {}, postMessage });
  };
  t.after(() => Reflect.deleteProperty(globalThis, 'Worker'));
  new Inline();
  assert.deepEqual(read, Array(5).fill(pathToFileURL(join(root, 'dist/')).href));
  assert.equal(text, 'import.meta.env.BASE_URL');
});

test('no chunk imports the entry back', async (t) => {
  const { manifest, names, read } = await built(t, {
    'index.ts': "import { state } from './state.ts'; export default () => [state, import('./lazy.ts')];",
    'state.ts': 'export const state = {};',
    'lazy.ts': "import { state } from './state.ts'; export default () => state;",
  });
  const naming = names.filter((name) => read(name).includes(manifest.build.entryPoint));
  assert.deepEqual(naming, ['manifest.json']);
  assert.match(read(names.find((name) => name.startsWith('lazy-')) as string), /"\.\/app-/);
});

test('a build needs the version that made it, unless its author names a range', async (t) => {
  const { manifest } = await built(t, {});
  const { manifest: named } = await built(t, {
    'app.manifest.json': manifestOf('diary', { runtime: '^0.1.0' }),
  });
  assert.deepEqual([manifest.build.runtime, named.build.runtime], [`>=${VERSION}`, '^0.1.0']);
});

test('source maps point at the right line although the imports were rewritten', async (t) => {
  const source =
    "import { of } from 'rxjs';\nimport { html } from 'lit';\n\nexport default () => {\n  throw new RangeError(of(html));\n};";
  const { manifest, entry, read } = await built(
    t,
    { 'index.ts': source },
    { vite: { build: { sourcemap: true } } },
  );
  const before = entry.slice(0, entry.indexOf('RangeError')).split('\n');
  const map = new SourceMap(JSON.parse(read(`${manifest.build.entryPoint}.map`)));
  const found = map.findEntry(before.length - 1, (before.at(-1) as string).length);
  assert.equal(Reflect.get(found, 'originalLine'), 4);
});

test("with a scaffold's settings, Lit's decorators become code that runs", async (t) => {
  const tsconfig = readFileSync('portal/tools/cli/templates/common/tsconfig.json.template', 'utf8');
  const { root, manifest } = await built(
    t,
    {
      'tsconfig.json': tsconfig,
      'package.json': { type: 'module' },
      'app.manifest.json': manifestOf('diary', { entryPoint: 'src/index.ts' }),
      'src/index.ts': WITH_DECORATORS,
    },
    { shared: false },
  );
  Object.assign(globalThis, { HTMLElement: Object });
  t.after(() => Reflect.deleteProperty(globalThis, 'HTMLElement'));
  const { default: Diary } = await import(pathToFileURL(join(root, 'dist', manifest.build.entryPoint)).href);
  assert.deepEqual(Diary.observedAttributes, ['name']);
  assert.deepEqual([...Diary.elementProperties.keys()], ['name', 'count']);
  // A field of its own would hide the reactive property.
  const diary = new Diary();
  assert.deepEqual([diary.name, diary.count, Object.hasOwn(diary, 'name')], ['a', 0, false]);
});

test('standard decorators become code that runs, in TypeScript and in JavaScript', async (t) => {
  const { root, manifest } = await built(
    t,
    {
      'package.json': { type: 'module' },
      'index.ts': `${WITH_DECORATORS.replace("name = 'a'", "accessor name: string = 'a'")}
        export { Sums } from './sums.js';`,
      'sums.js': `const doubled = (method) => (...numbers) => 2 * method(...numbers);
        export class Sums { @doubled static of(a, b) { return a + b; } }`,
    },
    { shared: false },
  );
  Object.assign(globalThis, { HTMLElement: Object });
  t.after(() => Reflect.deleteProperty(globalThis, 'HTMLElement'));
  const entry = await import(pathToFileURL(join(root, 'dist', manifest.build.entryPoint)).href);
  assert.deepEqual(entry.default.observedAttributes, ['name']);
  const diary = new entry.default();
  assert.deepEqual([diary.name, diary.count, entry.Sums.of(1, 2)], ['a', 0, 6]);
});

test('a worker that another origin could not start gets a warning', async (t) => {
  const warns = async (code: string) => {
    const customLogger = createLogger('silent');
    const warn = t.mock.method(customLogger, 'warn');
    await built(
      t,
      { 'index.ts': `${code}\n${PLAIN}`, 'w.ts': 'postMessage(1);' },
      { vite: { customLogger } },
    );
    return warn.mock.calls.some(({ arguments: [text] }) => text.includes('?worker&inline'));
  };
  assert.equal(await warns("new Worker(new URL('./w.ts', import.meta.url));"), true);
  assert.equal(await warns("import W from './w.ts?worker'; new W();"), true);
  assert.equal(await warns("import W from './w.ts?worker&inline'; new W();"), false);
});

test('a faulty project fails with the cause and the remedy', async (t) => {
  const cases: [Record<string, string | object>, RegExp, Partial<BuildAppOptions>?][] = [
    [{ 'app.manifest.json': '{\n  "appKey": oops' }, /app\.manifest\.json: line 2, column 13/],
    [{ 'app.manifest.json': manifestOf('a b') }, /"appKey" should hold only/],
    [
      { 'app.manifest.json': manifestOf('a', { entryPoint: 'gone.ts' }) },
      /"build.entryPoint" should name a file.*gone\.ts/,
    ],
    [{ 'app.manifest.json': manifestOf('a', { runtime: 'newest' }) }, /"build.runtime" should be a range/],
    [{ 'app.manifest.json': manifestOf('a', {}, { icon: 'gone.svg' }) }, /"icon" should name a file/],
    [
      {
        'app.manifest.json': manifestOf('a', {}, { tagName: 'a-b' }),
        'index.ts': "import './a.css';",
        'a.css': 'p { color: red }',
      },
      /imports CSS, but has no default export/,
    ],
    [{ 'index.ts': 'export class Diary {}' }, /index\.ts has no default export.*"tagName"/],
    [{}, /"absent" is not installed/, { shared: { absent: ['absent'] } }],
  ];
  for (const [files, message, options] of cases) await assert.rejects(built(t, files, options), message);
});

test('with watch, a change is built again', async (t) => {
  const stop = new AbortController();
  t.after(() => stop.abort());
  let onWritten = () => {};
  const vite = { plugins: [{ name: 'spy', closeBundle: () => onWritten() }] };
  const { root, manifest, read } = await built(t, {}, { watch: true, signal: stop.signal, vite });
  const entryPoint = () => JSON.parse(read('manifest.json')).build.entryPoint;

  // The watcher gives no sign of when it has begun to watch, so the file is saved until it notices.
  const saving = setInterval(() => writeFileSync(join(root, 'index.ts'), 'export default "changed";'), 200);
  await new Promise<void>((done) => {
    onWritten = () => {
      if (entryPoint() !== manifest.build.entryPoint) done();
    };
  }).finally(() => clearInterval(saving));
  assert.match(read(entryPoint()), /changed/);
  stop.abort();
});
