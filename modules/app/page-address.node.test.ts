import assert from 'node:assert/strict';
import { it } from 'node:test';
import { frameSettingsOf } from './frame-settings.ts';
import { parseManifest } from './manifest.ts';
import { fillAddress, namesContext, placeholderFault } from './page-address.ts';

const origin = { source: 'apps.json', baseUrl: 'https://portal.example/' };
const framed = (entryPoint, extra) =>
  parseManifest({ appKey: 'a', displayName: 'A', dom: 'frame', ...extra, build: { entryPoint } }, origin);
const entry = (path) => framed(`https://site.test${path}`).build.entryPoint;
const fill = (path, context) => {
  const filled = fillAddress(entry(path), { context, locale: 'de' });
  return filled.url?.href.replace('https://site.test', '') ?? filled;
};

it('needs no version for a page, and gives a frame the whole window', () => {
  const { build, layout } = framed('/site/', { layout: null });
  assert.deepEqual([build.version, layout], ['0.0.0', 'fill']);
  assert.equal(framed('/site/', { layout: 'page' }).layout, 'page');
  assert.equal(framed('/site/', { dom: 'tab' }).layout, undefined);
  assert.throws(() => framed('/app.js', { dom: 'light' }), /"build.version" is missing.*"dom": "frame"/);
});

it('fills in the path, the query and the fragment, and keeps each value one piece', () => {
  const context = { id: 'a/b?c', externalId: '7&x=#', title: 'Blåhval {locale} $& \ud800' };
  assert.equal(
    fill('/{context.id}/?e={context.externalId}&l={ locale }#{context.title}', context),
    '/a%2Fb%3Fc/?e=7%26x%3D%23&l=de#Bl%C3%A5hval%20%7Blocale%7D%20%24%26%20%EF%BF%BD',
  );
});

it('names the placeholder that has no usable value', () => {
  assert.deepEqual(fill('/?at={context.id}', null), { lacks: 'context.id' });
  assert.deepEqual(fill('/?at={context.externalId}', { id: '1' }), { lacks: 'context.externalId' });
  assert.deepEqual(fill('/sites/{context.id}/', { id: '..' }), { lacks: 'context.id' });
  assert.equal(fill('/?at={context.id}', { id: '..' }), '/?at=..');
});

it("leaves a site's own braces alone, and names a slip in a placeholder", () => {
  assert.equal(fill('/?filter={status}&l={locale}'), '/?filter={status}&l=de');
  assert.equal(namesContext(entry('/?filter={status}&l={locale}')), false);
  assert.equal(placeholderFault(entry('/?filter={status}')), undefined);
  for (const slip of ['context.name', 'Context.Id', 'context', 'contextId']) {
    assert.match(placeholderFault(entry(`/{${slip}}`)), /unknown placeholder .* Use \{context\.id\}/);
  }
  for (const slip of ['/{{context.id}}', '/?a=${context.id}'])
    assert.match(placeholderFault(entry(slip)), /Write it as/);
  assert.match(placeholderFault('https://{context.id}.site.test/'), /in its host/);
});

it("allows a frame nothing by default, and a sign-in only on the app's origin", () => {
  const settingsOf = (frame) => frameSettingsOf(framed('https://site.test/app/', { frame }), origin);
  const { scopes, events, signIn, sandbox } = settingsOf(undefined);
  assert.deepEqual([scopes, events, signIn], [[], [], false]);
  assert.doesNotMatch(sandbox, /top-navigation/);
  assert.equal(settingsOf({ signIn: 'login' }).signIn, 'https://site.test/app/login');
  assert.throws(
    () => settingsOf({ signIn: 'https://login.test/' }),
    /"frame.signIn" should be a page on https:\/\/site/,
  );
  assert.throws(() => settingsOf({ signIn: 'javascript:alert(1)' }), /should be an http or https URL/);
});
