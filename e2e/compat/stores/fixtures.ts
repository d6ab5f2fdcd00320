import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base } from '../../support/index.ts';
import { startAzurite } from './azurite.ts';

// Azure's client would send even a request for loopback through the machine's proxy.
process.env.NO_PROXY = [process.env.NO_PROXY ?? process.env.no_proxy, '127.0.0.1'].filter(Boolean).join();

/* oxlint-disable no-empty-pattern -- Playwright reads a fixture's needs from this pattern */
export const test = base.extend<{ cwd: string }, { azurite: Awaited<ReturnType<typeof startAzurite>> }>({
  // Most of these tests open no page, and watching for violations would start a browser.
  policyViolations: [async ({}, use) => use([]), { auto: true }],

  async cwd({}, use) {
    const folder = mkdtempSync(join(tmpdir(), 'portico-releases-'));
    await use(folder);
    rmSync(folder, { recursive: true });
  },

  azurite: [
    async ({}, use) => {
      const azurite = await startAzurite();
      await use(azurite);
      await azurite.close();
    },
    { scope: 'worker', timeout: 90_000 },
  ],
});
