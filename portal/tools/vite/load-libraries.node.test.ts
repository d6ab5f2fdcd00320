import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { rangeOf } from './libraries.ts';
import { type LibraryCopy, type LibraryNeed, loadLibraries } from './load-libraries.ts';

const REGISTRY = Symbol.for('portico.libraries');

/** A page with these copies in its registry, on which every download works. Gives what was downloaded. */
function pageWith(t: TestContext, ...copies: Partial<LibraryCopy>[]) {
  const downloads: string[] = [];
  const append = (link: { href: string; onload(event: object): void }) => {
    downloads.push(link.href);
    link.onload({ type: 'load' });
  };
  const defaults = { name: 'lib', version: '3.3.3', specifiers: ['lib'], modules: { lib: 'offered' } };
  Object.assign(globalThis, {
    [REGISTRY]: new Set(copies.map((copy) => ({ ...defaults, ...copy }))),
    document: { createElement: () => ({ remove() {} }), head: { append } },
  });
  t.after(() => [REGISTRY, 'document'].forEach((key) => Reflect.deleteProperty(globalThis, key)));
  return downloads;
}

async function load(version = '3.3.3', declared?: string, specifiers = ['lib']) {
  const file = 'data:text/javascript,export default { lib: "own" }';
  const need: LibraryNeed = {
    name: 'lib',
    version,
    range: rangeOf(version, declared),
    specifiers,
    file,
    integrity: '',
  };
  const [modules] = await loadLibraries('https://apps.example/app.js', [need]);
  return (modules as { lib: string }).lib;
}

test('a copy is used if its version is in the range that the app declares', async (t) => {
  const cases: [installed: string, declared: string | undefined, offered: string, used: boolean][] = [
    ['3.3.3', '^3.1.0', '3.2.0', true],
    ['3.3.3', '^3.1.0', '3.0.9', false],
    ['3.9.0', undefined, '3.10.0', true],
    ['3.10.0', undefined, '3.9.0', false],
    ['3.3.3', '^3.3.3', '4.0.0', false],
    ['3.3.3', '^3.3.3', '30.0.0', false],
    ['3.3.3', '*', '4.0.0', false],
    ['3.3.3', '^2.0.0', '2.8.0', false],
    ['3.3.3', '~3.3.1', '3.3.9', true],
    ['3.3.3', '~3.3.1', '3.4.0', false],
    ['3.3.3', '3.3.3', '3.3.30', false],
    ['0.4.1', '^0.4.0', '0.4.7', true],
    ['0.4.1', '^0.4.0', '0.5.0', false],
    ['0.0.4', undefined, '0.0.5', false],
    ['3.3.3', '^3.3.3', '3.4.0-development', false],
    ['3.3.3-development', '^3.3.3', '3.3.3', false],
    ['3.3.3-development', '^3.3.3', '3.3.3-development', true],
  ];
  for (const [installed, declared, version, used] of cases) {
    pageWith(t, { version });
    assert.equal(
      await load(installed, declared),
      used ? 'offered' : 'own',
      `${installed} ${declared} ${version}`,
    );
  }
});

test('a copy of another library, or one that lacks a sub-path, is passed over', async (t) => {
  pageWith(t, { name: 'other', specifiers: ['lib', 'lib/more'] }, {});
  assert.equal(await load('3.3.3', undefined, ['lib', 'lib/more']), 'own');
});

test('when the copy that apps wait for fails, one of them downloads its own for all', async (t) => {
  const downloads = pageWith(t, { modules: Promise.reject(new Error('Gone')) });
  assert.deepEqual(await Promise.all([load(), load(), load()]), ['own', 'own', 'own']);
  assert.equal(downloads.length, 1);
});

test('when it stalls, they do the same after five seconds', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const downloads = pageWith(t, { modules: new Promise(() => {}) });
  const loading = Promise.all([load(), load(), load()]);
  t.mock.timers.tick(4999);
  assert.equal(downloads.length, 0);
  t.mock.timers.tick(1);
  assert.deepEqual(await loading, ['own', 'own', 'own']);
  assert.equal(downloads.length, 1);
});
