import assert from 'node:assert/strict';
import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, test } from 'node:test';
import { build } from 'vite';
import { VERSION } from '../../../modules/support/version.ts';
import { listen } from '../../dev/site/static-files.ts';
import { manifestOf, project } from '../vite/project.fixture.ts';
import { sourceOf } from './package-source.ts';
import { run } from './run.ts';

const FROM = ['--from', 'git+https://git.example/portico.git#v1'];
const APP = {
  'app.manifest.json': manifestOf('diary'),
  'index.ts': 'export default 1;',
  'vite.config.mjs': 'export default { logLevel: "silent" };',
};
const remote = (appKey: string, extra = {}) =>
  manifestOf(appKey, { entryPoint: 'https://apps.example/a.js' }, extra);
const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

async function portico(cwd: string, ...args: string[]) {
  const [out, err]: string[][] = [[], []];
  const code = await run(args, {
    cwd,
    print: (line) => void out.push(line),
    warn: (line) => void err.push(line),
  });
  return { code, out: out.join('\n'), err: err.join('\n') };
}

describe('the command line', () => {
  test("has help, and the package's version", async () => {
    assert.match((await portico('.', '--help')).out, /create .*\n +dev .*\n +build .*\n +check /);
    assert.match((await portico('.', 'build', '-h')).out, /--out-dir/);
    assert.equal((await portico('.', '--version')).out, VERSION);
    assert.equal(readJson('package.json').version, VERSION);
  });

  test('names a mistake, and exits with 2', async () => {
    const cases: [string[], RegExp][] = [
      [['biuld'], /Did you mean "build"/],
      [['constructor'], /no command "constructor"/],
      [['check'], /missing[^]*Usage: portico check/],
      [['check', 'a', 'b'], /"b" is one argument too many/],
      [['build', '--fast'], /Unknown option '--fast'/],
      [['create', 'page', 'x'], /not "page"/],
      [
        ['create', 'app', 'x', '--template', 'portal'],
        /one of lit, react, vue, svelte, frame, but is "portal"/,
      ],
      [['create', 'portal', 'x', '--template', 'vue'], /--template is for an app/],
      [['dev', '--proxy', '/api'], /--proxy should be like \/api=https/],
      [['dev', '--port', '80a'], /--port should be a number/],
    ];
    for (const [args, message] of cases) {
      const { code, err } = await portico('.', ...args);
      assert.match(err, message);
      assert.equal(code, 2);
    }
  });
});

describe('create', () => {
  test('makes a valid key of any folder name, and keeps the name as the title', async (t) => {
    const cwd = project(t);
    assert.equal((await portico(cwd, 'create', 'app', 'blå "$&" crane', ...FROM)).code, 0);
    const { appKey, displayName } = readJson(cwd, 'blå "$&" crane/app.manifest.json');
    assert.deepEqual([appKey, displayName], ['bla-crane', 'Blå "$&" crane']);
    assert.equal(readJson(cwd, 'blå "$&" crane/package.json').dependencies['portico-runtime'], FROM[1]);
    assert.equal((await portico(cwd, 'check', 'blå "$&" crane/app.manifest.json', '--strict')).code, 0);
    assert.ok(readdirSync(join(cwd, 'blå "$&" crane')).includes('.gitignore'));
  });

  test('writes nothing if a file is in the way, unless forced', async (t) => {
    const cwd = project(t, { 'README.md': 'Mine', 'notes.txt': 'Kept' });
    const { code, err } = await portico(cwd, 'create', 'portal', '.', ...FROM);
    assert.equal(code, 1);
    assert.match(err, /already has README\.md\. Nothing was written/);
    assert.deepEqual(readdirSync(cwd).sort(), ['README.md', 'notes.txt']);

    assert.equal((await portico(cwd, 'create', 'portal', '.', '--force', ...FROM)).code, 0);
    assert.equal(readFileSync(join(cwd, 'notes.txt'), 'utf8'), 'Kept');
    assert.equal((await portico(cwd, 'check', 'public/portal.config.json', '--strict')).code, 0);
  });

  test('installs from where this copy came from, as seen from the new folder', (t) => {
    const copy = { 'tools/node_modules/portico-runtime/package.json': { name: 'portico-runtime' } };
    const from = (root: string) =>
      sourceOf(join(root, 'tools/node_modules/portico-runtime/dist'), join(root, 'apps/new'));
    const tools = { 'tools/package.json': { devDependencies: { 'portico-runtime': 'file:../p.tgz' } } };
    assert.equal(from(project(t, { ...copy, ...tools, 'p.tgz': '' })), 'file:../../p.tgz');
    assert.throws(() => from(project(t, { ...copy, ...tools })), /p\.tgz does not exist.*--from/);
    assert.throws(() => from(project(t, copy)), /not recorded.*--from/);
  });
});

describe('build', () => {
  test('replaces its own earlier build', async (t) => {
    const cwd = project(t, APP);
    await portico(cwd, 'build');
    writeFileSync(join(cwd, 'index.ts'), 'export default 2;');
    assert.match((await portico(cwd, 'build')).out, /Built diary 1\.0\.0/);
    assert.deepEqual(readdirSync(join(cwd, 'dist')).sort(), [
      readJson(cwd, 'dist/manifest.json').build.entryPoint,
      'manifest.json',
    ]);
  });

  test('refuses a folder of other files, and when forced deletes none of them', async (t) => {
    const cwd = project(t, { ...APP, 'dist/notes.txt': 'Kept' });
    const { code, err } = await portico(cwd, 'build');
    assert.equal(code, 1);
    assert.match(err, /not a build of "diary"/);
    for (const args of [['--force'], []]) {
      const built = await portico(cwd, 'build', ...args);
      assert.equal(built.code, 0);
      assert.match(built.err, /also holds notes\.txt.*would upload/);
      assert.equal(readFileSync(join(cwd, 'dist/notes.txt'), 'utf8'), 'Kept');
    }
  });

  const WITH_PAGE = { ...APP, 'index.html': '<script type="module">console.log(1);</script>' };
  const namesIn = (...path: string[]) =>
    readdirSync(join(...path), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(js|json|html)$/.test(name))
      .map((name) => basename(name).replace(/-[\w-]{8}\./, '.'))
      .sort();
  const publish = (cwd: string) => portico(cwd, 'publish', '--store', 'store', '--channel', 'test');

  for (const order of ['page app app', 'app page', 'page forced app']) {
    test(`leaves the project's own page alone, and only the app is published: ${order}`, async (t) => {
      const cwd = project(t, WITH_PAGE);
      for (const [index, step] of order.split(' ').entries()) {
        writeFileSync(join(cwd, 'index.ts'), `export default ${index};`);
        if (step === 'page') await build({ root: cwd });
        else assert.equal((await portico(cwd, 'build', ...(step === 'forced' ? ['--force'] : []))).code, 0);
      }
      assert.deepEqual(
        namesIn(cwd, 'dist').filter((name) => name.startsWith('index')),
        ['index.html', 'index.js'],
      );
      assert.equal((await publish(cwd)).code, 0);
      assert.deepEqual(
        namesIn(cwd, 'store').filter((name) => /\.(js|html)$/.test(name)),
        ['app.js'],
      );
    });
  }

  test('still writes dist for a project whose page is never built', async (t) => {
    const cwd = project(t, WITH_PAGE);
    await portico(cwd, 'build');
    writeFileSync(join(cwd, 'index.ts'), 'export default 2;');
    assert.equal((await portico(cwd, 'build')).err, '');
    assert.deepEqual(namesIn(cwd, 'dist'), ['app.js', 'manifest.json']);
    assert.deepEqual(readJson(cwd, 'dist/manifest.json'), readJson(cwd, 'dist-portico/manifest.json'));
  });

  test('a build that failed is not in the way of the next', async (t) => {
    const cwd = project(t, { ...APP, 'public/art/logo.svg': '<svg/>', 'index.ts': 'console.log(1);' });
    assert.match((await portico(cwd, 'build')).err, /has no default export/);
    writeFileSync(join(cwd, 'index.ts'), 'export default 2;');
    assert.equal((await portico(cwd, 'build')).err, '');
  });

  test('publish takes a later build in dist', async (t) => {
    const cwd = project(t, WITH_PAGE);
    await portico(cwd, 'build');
    utimesSync(join(cwd, 'dist-portico/manifest.json'), 0, 0);
    writeFileSync(join(cwd, 'app.manifest.json'), JSON.stringify(manifestOf('diary', { version: '2.0.0' })));
    await portico(cwd, 'build', '--out-dir', 'dist');
    assert.match((await publish(cwd)).out, /2\.0\.0/);
  });

  test('says so when the folder is not an app', async (t) => {
    assert.match(
      (await portico(project(t), 'build')).err,
      /app\.manifest\.json: does not exist.*portico create/,
    );
  });
});

describe('check', () => {
  test('follows a config to its local files, and prints what it would load', async (t) => {
    const cwd = project(t, {
      'site/config.json': {
        title: 'Øst\u001b[2J',
        apps: 'feeds/apps.json',
        services: { url: '/api/services', scopes: ['s'] },
        context: { items: [{ id: 'p1', type: 'project' }] },
      },
      'site/feeds/apps.json': Buffer.from(
        `\ufeff${JSON.stringify({ value: [manifestOf('diary', { entryPoint: '../a.js' })] })}`,
        'utf16le',
      ),
      'site/a.js': '',
    });
    const { code, out, err } = await portico(cwd, 'check', 'site/config.json');
    assert.deepEqual([code, err], [0, '']);
    assert.deepEqual(out.split('\n'), [
      'Title: Øst\\u001b[2J',
      'Sign-in: none',
      'Overrides: off',
      'Context types: any',
      'Context items: 1',
      '  project  1',
      'Services: from /api/services, not checked since it needs a token',
      'Apps: 1',
      '  diary  1.0.0  diary  a.js',
      '0 faults, 0 warnings.',
    ]);
  });

  test('gives the place of every fault, and still lists what is sound', async (t) => {
    const cwd = project(t, {
      'config.json': {
        apps: [
          remote('good'),
          remote('good'),
          { appKey: 'bare' },
          manifestOf('stale', { integrity: `sha256-${'A'.repeat(43)}=` }),
        ],
        services: 'services.json',
        context: { items: 'gone.json' },
      },
      'services.json': '[\n  { "key" "a" }\n]',
      'index.ts': '',
    });
    const { code, out, err } = await portico(cwd, 'check', 'config.json');
    assert.equal(code, 1);
    assert.match(out, /good {2}1\.0\.0/);
    for (const fault of [
      /error: gone\.json: does not exist/,
      /error: services\.json: line 2, column/,
      /error: config\.json: "apps\[1\]\.appKey" repeats "good"/,
      /error: config\.json: "apps\[2\]\.displayName" is missing/,
      /error: config\.json: the entry of "stale", index\.ts, does not match/,
      /5 faults/,
    ]) {
      assert.match(err, fault);
    }
  });

  test('a likely typo fails only with --strict', async (t) => {
    const cwd = project(t, { 'apps.json': [remote('diary', { role: ['planner'] })] });
    const { code, err } = await portico(cwd, 'check', 'apps.json');
    assert.equal(code, 0);
    assert.match(err, /warning: apps\.json: "\[0\]\.role" is not a known key\. Did you mean "roles"/);
    assert.equal((await portico(cwd, 'check', 'apps.json', '--strict')).code, 1);
  });

  test('refuses a sign-in over plain HTTP, as the portal would', async (t) => {
    const config = (authority: string) => ({ apps: [], auth: { clientId: 'x', authority } });
    const cwd = project(t, { 'far.json': config('http://login.example'), 'near.json': config('/oidc') });
    const { code, err } = await portico(cwd, 'check', 'far.json');
    assert.equal(code, 1);
    assert.match(err, /far\.json: "auth\.authority" is .* must be an https: URL/);
    assert.equal((await portico(cwd, 'check', 'near.json')).code, 0);
  });

  test('tells a list of services or of context items from a feed', async (t) => {
    const cwd = project(t, {
      'a.json': [{ key: 'people', uri: 'https://people.example/' }],
      'b.json': { value: [{ id: 'p1', type: 'project' }] },
      'c.json': [remote('diary', { id: '7', type: 'tool' })],
    });
    for (const [file, expected] of [
      ['a', /^Services: 1/],
      ['b', /^Context items: 1/],
      ['c', /^Apps: 1/],
    ] as const) {
      const { code, out } = await portico(cwd, 'check', `${file}.json`);
      assert.equal(code, 0);
      assert.match(out, expected);
    }
  });

  test('downloads the entries of a deployed feed, and names those that would not run', async (t) => {
    const feed = [
      ...['sound', 'gone', 'page', 'locked'].map((key) => manifestOf(key, { entryPoint: `${key}.js` })),
      manifestOf('stale', { entryPoint: 'sound.js', integrity: `sha256-${'A'.repeat(43)}=` }),
    ];
    const server = await listen(0, ({ url = '' }, response) => {
      const status = { '/gone.js': 404, '/locked.js': 401 }[url] ?? 200;
      response.writeHead(status, { 'content-type': url === '/page.js' ? 'text/html' : 'text/javascript' });
      response.end(url === '/apps.json' ? JSON.stringify(feed) : '');
    });
    t.after(() => server.close());
    const { err } = await portico('.', 'check', `http://127.0.0.1:${server.port}/apps.json`);
    for (const finding of [
      /error: .*"gone".* answered with status 404.*"build\.assetPath"/,
      /error: .*"page".* is served as text\/html/,
      /error: .*"stale".* does not match/,
      /warning: .*"locked".* answered with status 401/,
      /3 faults, 1 warning/,
    ]) {
      assert.match(err, finding);
    }
  });

  test('follows a URL, but never goes from a file to the network', async (t) => {
    const asked: unknown[] = [];
    const server = await listen(0, ({ url }, response) => {
      asked.push(url);
      response.end(JSON.stringify(url === '/config.json' ? { apps: 'apps.json' } : [manifestOf('diary')]));
    });
    t.after(() => server.close());
    const origin = `http://127.0.0.1:${server.port}`;
    const cwd = project(t, { 'config.json': { apps: `${origin}/apps.json` } });

    assert.match(
      (await portico(cwd, 'check', 'config.json')).out,
      /not checked since it is not a local file/,
    );
    assert.deepEqual(asked, []);
    assert.ok(
      (await portico(cwd, 'check', `${origin}/config.json`)).out.includes(`diary  ${origin}/index.ts`),
    );
  });
});
