import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withPlainExports } from './plain-exports.ts';

const entry = { fileName: 'assets/main.js', code: 'let a,b,c,$;export{b as a,a as b,c as embed,$ as t};\n' };
const rewritten = (code) =>
  withPlainExports([entry, { fileName: 'assets/part.js', code }]).map(({ code }) => code);

test('parts import by the names in the entry, which keeps its own exports', () => {
  assert.deepEqual(
    rewritten('import{a as e,b,embed as n,t as $}from"./main.js";import{a}from"./other.js";'),
    [
      'let a,b,c,$;export{b,a,c as embed,$};',
      'import{b as e,a as b,embed as n,$}from"./main.js";import{a}from"./other.js";',
    ],
  );
});

test('nothing changes if a part reaches the entry in any other way', () => {
  for (const code of [
    'import*as e from"./main.js";',
    'export{a}from"./main.js";',
    "import { a } from './main.js';",
    'import(`./main.js`);',
  ]) {
    assert.deepEqual(rewritten(code), [entry.code, code]);
  }
});
