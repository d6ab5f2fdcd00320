import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { VERSION } from '../support/version.ts';
import { meetsRuntime } from './runtime-range.ts';

test('a range is met if it accepts this release or an earlier one', () => {
  const met = [undefined, '*', '^0.1.0', '~0.1.0', '0.1.0', '0.1.x', '<0.2.0', '^0.2.0', `>=${VERSION}`];
  assert.deepEqual(
    met.filter((range) => !meetsRuntime(range)),
    [],
  );
});

test('a range that accepts only later versions, or ones that never were, is not met', () => {
  assert.deepEqual([`>${VERSION}`, '^99.0.0', '<0.1.0', '~0.1.7'].filter(meetsRuntime), []);
});

test('the changelog begins with this version, and each version in it is met', () => {
  const versions = readFileSync('CHANGELOG.md', 'utf8').match(/(?<=^## )\S+/gm);
  assert.equal(versions[0], VERSION);
  assert.deepEqual(versions.filter(meetsRuntime), versions);
});
