import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BRANDS, SLOTS } from '../../../modules/support/slots.ts';
import { checkOut, RELEASES, whyMissing } from './releases.ts';

const DECLARATION =
  /\bslot<[^']*?>\(\s*'([^']+)',\s*(\d)|brand\(this, '(\w+)'|Symbol\.for\('portico\.([^']+)'/g;

function declaredIn(root) {
  const sources = ['modules', 'portal'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'))
      .map((file) => readFileSync(join(root, folder, file), 'utf8')),
  );
  const found = [...sources.join('').matchAll(DECLARATION)];
  return new Set(
    found.map(([, slot, version = 1, brand, symbol]) => `${slot ?? brand ?? symbol} ${version}`),
  );
}

const listed = new Set([
  ...Object.entries(SLOTS).flatMap(([name, versions]) => versions.map((version) => `${name} ${version}`)),
  ...BRANDS.map((name) => `${name} 1`),
]);

test('the list has exactly the slots that the source declares', () => {
  assert.deepEqual(declaredIn('.'), listed);
});

for (const release of RELEASES) {
  test(`every slot of ${release} is still listed`, { skip: whyMissing(release) }, () => {
    const released = [...declaredIn(checkOut(release))];
    assert.ok(released.includes('context 1'));
    assert.deepEqual(
      released.filter((slot) => !listed.has(slot)),
      [],
    );
  });
}
