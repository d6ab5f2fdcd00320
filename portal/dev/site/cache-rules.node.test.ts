import assert from 'node:assert/strict';
import { test } from 'node:test';
import { filesFolder } from '../../tools/releases/layout.ts';
import { readCacheRules } from './cache-rules.ts';

const cacheControlOf = readCacheRules();

test("files with a hash in their name, and a store's builds, are kept for a year", () => {
  for (const path of [
    '/assets/index-BqLx3_9a.js',
    '/ops/assets/msal-Dabcdefg.js',
    '/assets/platform-people-Dabcdefg.js',
    '/bundles/diary/app-CiZAXyFE.js',
    '/bundles/diary/icon--x9Qk2Lm.svg',
    `/store/${filesFolder('diary', '1.0.0+7', '0123456789abcdef'.repeat(4))}default-settings.json`,
  ]) {
    assert.match(cacheControlOf(path), /max-age=31536000, immutable/, path);
  }
});

test('every other file is checked on each use, though its name ends in eight characters', () => {
  for (const path of [
    ...[
      'default-settings.json',
      'app-settings.js',
      'logo-20240101.png',
      'my-work-log.css',
      'Inter-SemiBold.woff2',
    ],
    ...[
      'user-myConfig.json',
      'Open-Contract.pdf',
      'THIRD-LICENSES.txt',
      'Roboto-Regular2.ttf',
      'manifest.json',
    ],
  ].map((name) => `/bundles/diary/${name}`)) {
    assert.equal(cacheControlOf(path), 'no-cache', path);
  }
  for (const path of [
    '/',
    '/embed.js',
    '/platform.js',
    '/ops/platform.js',
    '/assets/hero-overview.png',
    '/feeds/test.json',
    '/builds/a/1/version.json',
  ]) {
    assert.equal(cacheControlOf(path), 'no-cache', path);
  }
});
