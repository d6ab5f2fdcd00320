import assert from 'node:assert/strict';
import { test } from 'node:test';
import { listen } from '../../dev/site/static-files.ts';
import { portico } from '../releases/releases.fixture.ts';
import { project } from '../vite/project.fixture.ts';
import { framingRefusal, PagePolicy } from './page-policy.ts';

const framed = (appKey: string, entryPoint: string, extra = {}) => ({
  appKey,
  displayName: appKey,
  dom: 'frame',
  ...extra,
  build: { entryPoint },
});

/** Answers each path with a status, headers and JSON. */
async function serve(t, answers: Record<string, [status: number, headers?: object, body?: object]>) {
  const requests: string[] = [];
  const server = await listen(0, ({ url = '' }, response) => {
    const [status, headers, body] = answers[url] ?? [404];
    requests.push(url);
    response.writeHead(status, { ...headers }).end(JSON.stringify(body));
  });
  t.after(() => server.close());
  return { url: `http://127.0.0.1:${server.port}`, requests };
}

test('the headers that refuse a frame are read as browsers read them', () => {
  for (const [older, policy, refuses, portal = 'https://portal.corp.example'] of [
    ['', '', false],
    ['deny', '', true],
    ['SAMEORIGIN', '', true],
    ['SAMEORIGIN, SAMEORIGIN', '', false, 'https://app.example'],
    ['ALLOW-FROM https://other.example', '', false],
    ['DENY', 'frame-ancestors https://portal.corp.example', false],
    ['DENY', "default-src 'self'", true],
    ['', "default-src 'none'", false],
    ['', "frame-ancestors 'none'", true],
    ['', 'frame-ancestors', true],
    ['', "Frame-Ancestors 'self' *.corp.example", false],
    ['', 'frame-ancestors https://portal.corp.example:443/', false],
    ['', 'frame-ancestors https://portal.corp.example:8443', true],
    ['', 'frame-ancestors https://portal.corp.example', true, 'https://portal.corp.example:8443'],
    ['', 'frame-ancestors https:', true, 'http://localhost:5173'],
    ['', 'frame-ancestors http://localhost:*', false, 'http://localhost:5173'],
    ['', "frame-ancestors *, frame-ancestors 'self'", true],
  ]) {
    const headers = new Headers({ 'x-frame-options': older, 'content-security-policy': policy });
    assert.equal(!!framingRefusal(headers, 'https://app.example', portal), refuses, `${older} | ${policy}`);
  }
});

test('frame-src falls back on child-src, and then on default-src', () => {
  const blocks = (header: string) =>
    !!new PagePolicy(header, 'https://portal.example').problemWith('https://app.example/', 'frame-src');
  assert.equal(blocks("default-src 'self'; script-src app.example"), true);
  assert.equal(blocks("default-src 'self'; child-src app.example"), false);
  assert.equal(blocks("child-src *; frame-src 'self'"), true);
});

test("each page's server is asked, and only what keeps it from showing is reported", async (t) => {
  const provider = await serve(t, {});
  const { url } = await serve(t, {
    '/': [200],
    '/denied': [200, { 'x-frame-options': 'DENY' }],
    '/moved': [301, { location: '/denied' }],
    '/login': [302, { location: provider.url }],
    '/loop': [302, { location: '/loop' }],
    '/private': [401],
  });
  const signIn = { frame: { signIn: true } };
  for (const [path, extra, expected] of [
    ['/', {}, /^$/],
    [
      '/moved',
      {},
      /^error: .*refuses to be framed by https:\/\/portal\.example \(X-Frame-Options: DENY\).*"tab"/,
    ],
    ['/denied', { dom: 'tab' }, /^$/],
    ['/login', {}, /^warning: .*redirects to http:.*"signIn": true/],
    ['/login', signIn, /^$/],
    ['/login', { dom: 'tab' }, /^$/],
    ['/loop', {}, /^warning: .*without end/],
    ['/private', {}, /^warning: .*status 401/],
    ['/private', signIn, /^$/],
    ['/gone', { dom: 'tab' }, /^error: .*status 404/],
    ['/sites/{context.id}', {}, /^$/],
    ['/denied#{context.id}', {}, /refuses to be framed/],
    ['/?{context.name}', {}, /^error: .*the app "a".*unknown placeholder \{context\.name\}/],
    ['/', { frame: { signIn: 'https://login.example' } }, /^error: .*"frame\.signIn" should be a page on/],
    ['/', { frame: { scope: ['a'] } }, /^warning: .*"frame\.scope".*"scopes"/],
    ['/', { dom: 'tab', frame: 3 }, /^$/],
  ] as [string, object, RegExp][]) {
    const cwd = project(t, { 'a.json': framed('a', url + path, extra) });
    const { err } = await portico(cwd, 'check a.json --origin https://portal.example');
    assert.match(err, expected, path);
  }
  assert.deepEqual(provider.requests, []);
});

test('a file is checked with no network until --origin is given', async (t) => {
  const { url, requests } = await serve(t, { '/': [200] });
  const cwd = project(t, { 'app.manifest.json': framed('a', url) });
  assert.match((await portico(cwd, 'check app.manifest.json')).out, /in a frame\n.*not checked.*--origin/);
  assert.deepEqual(requests, []);
});

test("a config's origin and policy decide, and a manifest alone leaves that open", async (t) => {
  const answers = { '/': [200, { 'content-security-policy': 'frame-ancestors https://portal.test' }] };
  const app = await serve(t, answers);
  answers['/a.json'] = [200, { 'access-control-allow-origin': '*' }, framed('a', '/')];
  const policy = { 'content-security-policy': "default-src 'self'" };
  const config = { apps: [framed('a', app.url), framed('b', app.url, { dom: 'tab' })] };
  const portal = await serve(t, { '/config.json': [200, policy, config] });

  const { err } = await portico('.', `check ${portal.url}/config.json`);
  assert.match(err, /blocks http:.*its frame-src/);
  assert.ok(err.includes(`refuses to be framed by ${portal.url}`));
  assert.match(err, /1 fault, 1 warning/);
  assert.match(
    (await portico('.', `check ${app.url}/a.json`)).err,
    /^warning: .*only by some origins.*--origin/,
  );
  assert.equal((await portico('.', `check ${app.url}/a.json --origin https://portal.test`)).err, '');
});

test('frames with different scopes on one origin get a warning, whichever feeds list them', async (t) => {
  const scoped = (key, url, ...scopes) => framed(key, url, { frame: { scopes } });
  const apps = [
    scoped('a', 'https://one.example/a/', 'read'),
    scoped('c', 'https://two.example/c/', 'read', 'write'),
    scoped('d', 'https://two.example/d/', 'write', 'read'),
    framed('e', 'https://two.example/e/', { dom: 'tab' }),
    'more.json',
  ];
  const cwd = project(t, { 'config.json': { apps }, 'more.json': [framed('b', 'https://one.example/b/')] });
  const { err } = await portico(cwd, 'check config.json');
  assert.match(
    err,
    /^warning: "a" and "b" have different "frame\.scopes", but share https:\/\/one\.example,.*$/,
  );
});
