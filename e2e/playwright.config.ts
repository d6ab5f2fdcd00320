import { defineConfig } from '@playwright/test';
import { chromiumOptions, firefoxOptions } from '../portal/tools/test/browsers.ts';
import type { Options } from './support/index.ts';
import { nginxPath } from './support/nginx.ts';

const chromium = { browserName: 'chromium', launchOptions: chromiumOptions() } as const;
const firefox = firefoxOptions();

/** Firefox and nginx are a must in CI, and used elsewhere if they are installed. */
function available(name: string, found: unknown) {
  if (!found && process.env.PORTICO_TEST_ALL) throw new Error(`${name} is not on PATH. Install it.`);
  if (!found && !process.env.TEST_WORKER_INDEX)
    console.log(`${name} is not installed, so its journeys are left out.`);
  return Boolean(found);
}

export default defineConfig<object, Options>({
  testMatch: '*.spec.ts',
  outputDir: '../test-results',
  globalSetup: './support/build-site.ts',
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: 'dot',
  projects: [
    { name: 'chromium', use: chromium },
    { name: 'dev', testMatch: 'journey.spec.ts', fullyParallel: false, use: { ...chromium, server: 'dev' } },
    ...(available('nginx', nginxPath)
      ? [
          {
            name: 'nginx',
            testMatch: 'journey.spec.ts',
            fullyParallel: false,
            use: { ...chromium, server: 'nginx' as const },
          },
        ]
      : []),
    ...(available('Firefox', firefox)
      ? [
          {
            name: 'firefox',
            grep: /@firefox|journey\.spec/,
            use: { browserName: 'firefox' as const, launchOptions: firefox },
          },
        ]
      : []),
  ],
});
