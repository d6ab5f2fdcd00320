import { defineConfig, type Project } from '@playwright/test';
import { chromiumOptions, firefoxOptions } from '../portal/dev/test/browsers.ts';
import type { Options } from './support/index.ts';
import { nginxPath } from './support/nginx.ts';

const chromium = { browserName: 'chromium', launchOptions: chromiumOptions() } as const;
const journey = { testMatch: 'journey.spec.ts', fullyParallel: false };

function required<T>(name: string, found: T | undefined) {
  if (!found) throw new Error(`${name} is not on PATH. Install it, or unset PORTICO_TEST_ALL.`);
  return found;
}

/** What CI runs besides. */
function furtherProjects(): Project<object, Options>[] {
  required('nginx', nginxPath);
  const launchOptions = required('Firefox', firefoxOptions());
  return [
    { name: 'nginx', ...journey, use: { ...chromium, server: 'nginx' } },
    { name: 'firefox', grep: /@firefox|journey\.spec/, use: { browserName: 'firefox', launchOptions } },
  ];
}

export default defineConfig<object, Options>({
  testMatch: process.env.PORTICO_TEST_ALL ? '*.spec.ts' : 'journeys/**/*.spec.ts',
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
    { name: 'dev', ...journey, use: { ...chromium, server: 'dev' } },
    ...(process.env.PORTICO_TEST_ALL ? furtherProjects() : []),
  ],
});
