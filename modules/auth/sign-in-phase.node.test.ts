import assert from 'node:assert/strict';
import { test } from 'node:test';
import { phaseAfter } from './sign-in-phase.ts';

const PHASES = {
  unknown: { name: 'unknown', tenure: {} },
  'signed-out': { name: 'signed-out', tenure: {} },
  planner: { name: 'signed-in', accountId: 'planner', tenure: {} },
};

for (const [from, accountId, name, callsGoOn] of [
  ['unknown', undefined, 'signed-out', true],
  ['unknown', 'planner', 'signed-in', true],
  ['signed-out', undefined, 'signed-out', true],
  ['signed-out', 'planner', 'signed-in', true],
  ['planner', 'planner', 'signed-in', true],
  ['planner', 'viewer', 'signed-in', false],
  ['planner', undefined, 'signed-out', false],
]) {
  test(`from ${from} to ${accountId ?? 'nobody'}, calls ${callsGoOn ? 'go on' : 'end'}`, () => {
    const next = phaseAfter(PHASES[from], accountId);
    assert.deepEqual(
      [next.name, next.accountId, next.tenure === PHASES[from].tenure],
      [name, accountId, callsGoOn],
    );
  });
}
