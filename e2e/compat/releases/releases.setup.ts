// Each release's sample portal, built by that release's own tools, with one more app among its samples.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from '@playwright/test';
import { checkOut, RELEASES, whyMissing } from '../../../portal/dev/copies/releases.ts';
import { buildSite, prepare, write } from '../../support/build.ts';

for (const release of RELEASES) {
  prepare(`releases/${release}`, (folder) => {
    const missing = whyMissing(release);
    test.skip(!!missing, missing || undefined);
    const checkout = checkOut(release);
    const build = { version: '1.2.0', entryPoint: 'index.ts', runtime: '^0.1.0' };
    write(checkout, {
      'apps/diary/app.manifest.json': {
        appKey: 'diary',
        displayName: 'Diary',
        tagName: 'released-diary',
        build,
      },
    });
    cpSync(
      join(import.meta.dirname, '../../support/fixtures/released/diary.ts'),
      join(checkout, 'apps/diary/index.ts'),
    );
    return buildSite(folder, checkout);
  });
}
