import assert from 'node:assert/strict';
import { test } from 'node:test';
import { effectOf } from './effect.ts';

const [P1, P2, F1] = ['p1', 'p2', 'f1'].map((id) => ({ id, type: { id: 'project' }, title: id, value: {} }));

/** A root with two apps, all on P1 unless `changes` says otherwise. */
function tree(changes) {
  const peer = (name, parent) => {
    const made = { parent, children: new Set(), current: P1, chosen: P1, state: 'synced', status: 'synced' };
    parent?.children.add(made);
    return Object.assign(made, { lineage: [made, ...(parent?.lineage ?? [])] }, changes[name]);
  };
  const root = peer('root');
  return { root, app: peer('app', root), other: peer('other', root) };
}

for (const [title, changes, chooser, [context, chosen], expected] of [
  ['another item', {}, 'app', [P2, P2], 'move'],
  ['no item', {}, 'app', [null, null], 'move'],
  ['another pick that comes to the same item', {}, 'app', [P1, F1], 'move'],
  ['a new title', {}, 'app', [{ ...P1, title: 'Renamed' }, P1], 'refresh'],
  ['an equal item', {}, 'app', [{ ...P1 }, P1], 'none'],
  ['the same item in a local app', { app: { status: 'local' } }, 'app', [P1, P1], 'reunite'],
  ['the same item below a root that loads', { root: { status: 'resolving' } }, 'app', [P1, P1], 'reunite'],
  ['the same item beside a local app', { other: { state: 'local' } }, 'app', [P1, P1], 'overrule'],
  [
    'the same item beside an app that is choosing',
    { other: { choosing: true } },
    'app',
    [P1, P1],
    'overrule',
  ],
  ['the same item while only the chooser is choosing', { app: { choosing: true } }, 'app', [P1, P1], 'none'],
  ['the same item at the root, above a local app', { other: { state: 'local' } }, 'root', [P1, P1], 'none'],
] as const) {
  test(`the effect of ${title} is ${expected}`, () => {
    assert.equal(effectOf(tree(changes)[chooser], { context, chosen }), expected);
  });
}
