import assert from 'node:assert/strict';
import { it } from 'node:test';
import { parseFeed, parseManifest } from './manifest.ts';

const origin = { source: 'apps.json', baseUrl: 'https://portal.example/feeds/apps.json' };
const app = (extra = {}, build = {}) => ({
  appKey: 'a',
  displayName: 'A',
  ...extra,
  build: { version: '1', entryPoint: 'a/app.js', ...build },
});

it('resolves each URL against the file that holds it', () => {
  const endpoints = { plain: '/api', scoped: { url: 'api', scopes: ['read'] } };
  const { build, icon, config } = parseManifest(app({ icon: 'a.svg', config: { endpoints } }), origin);
  assert.equal(build.entryPoint, 'https://portal.example/feeds/a/app.js');
  assert.equal(build.assetPath, 'https://portal.example/feeds/a/');
  assert.equal(icon, 'https://portal.example/feeds/a.svg');
  assert.deepEqual(config.endpoints, {
    plain: { url: 'https://portal.example/api' },
    scoped: { url: 'https://portal.example/feeds/api', scopes: ['read'] },
  });
});

it('looks for a relative entry within assetPath', () => {
  const { build } = parseManifest(app({}, { assetPath: 'https://cdn.example/v2' }), origin);
  assert.equal(build.entryPoint, 'https://cdn.example/v2/a/app.js');
});

it("finds a build's own icon within assetPath, and any other beside the feed", () => {
  const iconOf = (icon) => parseManifest(app({ icon }, { assetPath: '/diary' }), origin).icon;
  for (const icon of ['icon-Bq3_xT9a.svg', 'icon-k2m9x0qz.png', 'icon--AbCdEfG.svg']) {
    assert.equal(iconOf(icon), `https://portal.example/diary/${icon}`);
  }
  for (const icon of ['a.svg', 'icon-calendar.svg', 'icon-Work-log.svg', 'diary/icon-Bq3_xT9a.svg']) {
    assert.equal(iconOf(icon), `https://portal.example/feeds/${icon}`);
  }
});

it('resolves stylesheets as it does the entry', () => {
  const stylesOf = (build) =>
    parseManifest(app({}, { styles: ['a/app.css'], ...build }), origin).build.styles;
  assert.deepEqual(stylesOf({}), ['https://portal.example/feeds/a/app.css']);
  assert.deepEqual(stylesOf({ assetPath: 'https://cdn.example/v2' }), ['https://cdn.example/v2/a/app.css']);
  assert.throws(() => stylesOf({ styles: ['file:///a.css'] }), /"build.styles\[0\]" should be an http/);
});

it('names the choices for dom and layout', () => {
  assert.throws(
    () => parseManifest(app({ dom: 'open' }), origin),
    /"dom" should be "shadow" or "light" or "frame" or "tab"/,
  );
  assert.throws(
    () => parseManifest(app({ layout: 'full' }), origin),
    /"layout" should be "page" or "fill" or "contained"/,
  );
});

it("takes null for absent, but leaves the app's own settings and unknown keys as written", () => {
  const given = app(
    { description: null, roles: null, owner: null, config: { environment: { limit: null } } },
    { integrity: null },
  );
  const manifest = parseManifest(given, origin);
  assert.ok(!('description' in manifest) && !('roles' in manifest) && !('integrity' in manifest.build));
  assert.deepEqual([manifest.owner, manifest.config.environment], [null, { limit: null }]);
});

it('warns of a key that looks like a typo, and of no other', () => {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  parseManifest(app({ keepalive: true, team: 'x', constructor: 1 }, { integrety: 'x' }), {
    ...origin,
    onWarning,
  });
  assert.deepEqual(warnings, [
    'apps.json: "keepalive" is not a known key. Did you mean "keepAlive"?',
    'apps.json: "build.integrety" is not a known key. Did you mean "integrity"?',
  ]);
});

it('names the field of each fault', () => {
  const faults = [
    [
      app({ displayName: undefined, displayname: 'A' }),
      /"displayName" is missing.*Did you mean "displayName"/,
    ],
    [app({ keepAlive: 'true' }), /"keepAlive" should be true or false, but is "true"/],
    [app({ roles: 'admin' }), /"roles" should be a list/],
    [app({ appKey: '../x' }), /"appKey" should hold only/],
    [app({ tagName: 'Widget' }), /"tagName" should be a lower-case name with a hyphen/],
    [app({}, { version: 2 }), /"build.version" should be text, but is 2/],
    [app({}, { integrity: 'md5-abc' }), /"build.integrity" should be a hash/],
    [app({}, { runtime: 'newest' }), /"build.runtime" should be a range/],
    [app({ config: { endpoints: { api: { scopes: [] } } } }), /"config.endpoints.api.url" is missing/],
    ['a', /the content should be an object/],
  ];
  for (const [given, message] of faults) assert.throws(() => parseManifest(given, origin), message);
});

it('refuses every URL that is not http or https', () => {
  for (const url of [
    'javascript:alert(1)',
    ' JaVa\tScript:alert(1)',
    'data:text/javascript,1',
    'file:///app.js',
  ]) {
    const places = [
      app({ icon: url }),
      app({}, { entryPoint: url }),
      app({}, { assetPath: url }),
      app({ config: { endpoints: { a: url } } }),
    ];
    for (const given of places)
      assert.throws(() => parseManifest(given, origin), /should be an http or https URL/);
  }
});

it('keeps the good entries of a feed, and the first of two with one key', () => {
  const { manifests, faults } = parseFeed(
    { value: [app(), null, app({ displayName: 'Second' }), app({ appKey: 'b' })] },
    origin,
  );
  assert.deepEqual(
    [...manifests.values()].map(({ appKey, displayName }) => appKey + displayName),
    ['aA', 'bA'],
  );
  assert.match(faults[0].error.message, /apps.json: "value\[1\]" should be an object, but is null/);
  assert.match(faults[1].error.message, /"value\[2\].appKey" repeats "a"/);
});

it('names a required range that is none, and only warns of a newer key of another shape', () => {
  assert.throws(
    () => parseManifest(app({ requires: { permissions: 'latest' } }), origin),
    /"requires.permissions" should be a range such as "\^1.2.0", but is "latest"/,
  );
  const warnings = [];
  const own = { requires: ['a licence'], resetOnContextChange: 'always' };
  const manifest = parseManifest(app(own), { ...origin, onWarning: ({ message }) => warnings.push(message) });
  assert.deepEqual([manifest.requires, manifest.resetOnContextChange], Object.values(own));
  assert.deepEqual(
    warnings.map((message) => /"(\w+)" is ignored, since it is not/.exec(message)[1]),
    Object.keys(own),
  );
});
