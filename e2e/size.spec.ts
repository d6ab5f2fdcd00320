import { buildScaffoldedApp } from './bench/bundles.ts';
import { appSize, modulesSize, scriptTagSize } from './bench/sizes.ts';
import { expect, test } from './support/index.ts';

// Bytes, minified and gzipped. docs/performance.md says what each covers.
const BUDGETS = {
  // The target is 24,500, which is 0.4× Fusion's modules.
  modules: 32_200,
  // The target is 38,800, which is qiankun.
  scriptTag: 40_700,
  app: 2000,
};

test('the six modules fit their budget', async () => {
  expect(await modulesSize()).toBeLessThanOrEqual(BUDGETS.modules);
});

test('all that the script tag downloads fits its budget', async ({ page }) => {
  expect(await scriptTagSize(page, await buildScaffoldedApp())).toBeLessThanOrEqual(BUDGETS.scriptTag);
});

test('a scaffolded app fits its budget', async ({ page }) => {
  expect(await appSize(page, await buildScaffoldedApp())).toBeLessThanOrEqual(BUDGETS.app);
});
