import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { wrap } from '../dom/wrap.ts';
import { PATCHES } from './patches.ts';

test('the manual lists each wrapped member, and no other', () => {
  const page = readFileSync(new URL('../../../docs/light-apps.md', import.meta.url), 'utf8');
  const rows = page.split('## What Portico wraps')[1].split('\n## ')[0].match(/^\|.*/gm).slice(2);
  const listed = rows.flatMap((row) => row.split('|')[2].match(/\w+(?=`)/g));
  const wrapped = Object.values(PATCHES).flatMap((row) => Object.values(row).join(' ').split(' '));
  assert.deepEqual(new Set(listed), new Set(wrapped));
});

test('a wrapper comes off without a trace, or goes quiet if another script has wrapped it', () => {
  const owner = Object.create({ go: (steps) => steps });
  const double = ({ args, proceed }) => proceed([args[0] * 2]);
  const remove = wrap(PATCHES.traversals, owner, double);
  assert.equal(owner.go(1), 2);
  remove();
  assert.deepEqual(Object.getOwnPropertyNames(owner), []);

  const removeAgain = wrap(PATCHES.traversals, owner, double);
  const { go } = owner;
  owner.go = (steps) => go(steps) + 10;
  removeAgain();
  assert.equal(owner.go(1), 11);
});
