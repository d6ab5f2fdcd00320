import assert from 'node:assert/strict';
import { it } from 'node:test';
import { parseManifest } from '../../../modules/app/manifest.ts';
import { parseConfig } from './config.ts';

const parse = (input) =>
  parseConfig(input, {
    source: 'portal.config.json',
    baseUrl: 'https://portal.example/ops/portal.config.json',
  });

it('takes each list inline, as a URL, or with scopes', () => {
  const { config } = parse({
    apps: 'apps.json',
    services: { url: '/api', scopes: ['read'] },
    context: { items: [{ id: '1' }] },
  });
  assert.deepEqual(config.apps, { url: 'https://portal.example/ops/apps.json' });
  assert.deepEqual(config.services, { url: 'https://portal.example/api', scopes: ['read'] });
  assert.deepEqual(config.context.items, [{ id: '1' }]);
});

it('takes null for absent, keeps unknown keys, and warns of typos', () => {
  const { config, warnings } = parse({
    apps: [],
    auth: null,
    limits: { maxDepth: null },
    team: 'x',
    servces: '/api',
  });
  assert.deepEqual([config.auth, config.limits, config.team], [undefined, {}, 'x']);
  assert.deepEqual(
    warnings.map(({ message }) => message),
    ['portal.config.json: "servces" is not a known key. Did you mean "services"?'],
  );
});

it('names the file and the field of each fault', () => {
  const faults = [
    [{}, /portal.config.json: "apps" is missing/],
    [[], /should be an object/],
    [{ apps: 3 }, /"apps" should be text or a list or an object, but is 3/],
    [{ apps: ' ' }, /"apps" should not be empty/],
    [{ apps: { uri: 'x' } }, /"apps.url" is missing.*Did you mean "url"/],
    [{ apps: 'javascript:1' }, /"apps" should be an http or https URL/],
    [{ apps: [], auth: { clientId: 'x' } }, /"auth.authority" is missing/],
    [{ apps: [], context: { types: 'project' } }, /"context.types" should be a list/],
    [{ apps: [], limits: { loadTimeout: 0 } }, /"limits.loadTimeout" should be at least 1/],
  ];
  for (const [given, message] of faults) assert.throws(() => parse(given), message);
});

it('reads stray spaces, and warns of a misspelt key wherever a list or an endpoint has scopes', () => {
  const origin = { source: 'config', baseUrl: 'https://portal.test/' };
  const { config, warnings } = parseConfig(
    {
      ' apps ': { 'url ': ' apps.json ', scope: ['a'] },
      services: { url: 'services.json', Scopes: ['a'] },
      context: { items: { url: 'items.json', credential: 'include' } },
    },
    origin,
  );
  const manifest = parseManifest(
    {
      appKey: ' diary ',
      displayName: 'Diary',
      build: { ' version': '1', entryPoint: 'app.js ' },
      config: {
        endpoints: { 'api ': { url: '/api', scope: ['a'] } },
        environment: { ' kept ': ' so ', empty: null },
      },
    },
    { ...origin, onWarning: (warning) => warnings.push(warning) },
  );
  assert.equal(config.apps.url, 'https://portal.test/apps.json');
  assert.deepEqual([manifest.appKey, Object.keys(manifest.config.endpoints)], ['diary', ['api']]);
  assert.deepEqual(manifest.config.environment, { ' kept ': ' so ', empty: null });
  assert.deepEqual(
    warnings.map(({ message }) => /"(.*)" is not a known key/.exec(message)[1]),
    ['apps.scope', 'services.Scopes', 'context.items.credential', 'config.endpoints.api .scope'],
  );
});

it('takes a script as the platform, and warns of any other value', () => {
  const platformOf = (platform) => parse({ apps: [], platform });
  assert.equal(platformOf(' platform.js ').config.platform, 'https://portal.example/ops/platform.js');
  assert.equal(platformOf('/p.mjs?v=2').config.platform, 'https://portal.example/p.mjs?v=2');
  for (const own of ['azure', 'platform.ts', 'get?file=a.js', 'a.json', { name: 'a.js' }, 3]) {
    const { config, warnings } = platformOf(own);
    assert.equal(config.platform, undefined);
    assert.match(
      warnings[0].message,
      /"platform" is ignored, since it is not the URL of a ".js" or ".mjs" file/,
    );
  }
  assert.throws(() => platformOf('javascript:a.js'), /"platform" should be an http or https URL/);
});

it('always gives an environment, and passes on what it holds as written', () => {
  const environment = { ' kept ': null };
  assert.deepEqual(parse({ apps: [], environment }).config.environment, environment);
  const [absent, own] = [parse({ apps: [] }), parse({ apps: [], environment: 'production' })];
  assert.deepEqual([absent.config.environment, absent.warnings, own.config.environment], [{}, [], {}]);
  assert.match(own.warnings[0].message, /"environment" is ignored, since it is not an object/);
});

it('refuses levels that repeat or name no type, and warns of a value of another shape', () => {
  const levelsOf = (levels) => parse({ apps: [], context: { levels } });
  assert.deepEqual(levelsOf([' customer', 'site ']).config.context.levels, ['customer', 'site']);
  assert.throws(
    () => levelsOf(['site', 'asset', ' Site']),
    /"context.levels" repeats "Site". Name each type once/,
  );
  assert.throws(() => levelsOf(['site', ' ']), /"context.levels" has a blank level/);
  assert.throws(() => levelsOf([]), /"context.levels" is empty/);
  for (const own of [3, 'site', [1, 2], { top: 'site' }]) {
    const { config, warnings } = levelsOf(own);
    assert.equal(config.context.levels, undefined);
    assert.match(warnings[0].message, /"context.levels" is ignored, since it is not a list of text/);
  }
});
