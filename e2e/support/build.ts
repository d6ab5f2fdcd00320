// For the `*.setup.ts` files. A build takes both cores, so none may run beside a test that waits on a browser.
import { execFile } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { test } from '@playwright/test';
import type { BuildAppOptions } from '../../portal/tools/vite/index.ts';
import { prepared, ROOT, VITE } from './paths.ts';

/** Declares a step that fills the empty folder `prepared(name)`. */
export function prepare(name: string, fill: (folder: string) => Promise<unknown>) {
  test(name, async () => {
    const folder = prepared(name);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    await fill(folder);
  });
}

// As settings, the ones for npm also reach the install that it runs within a git dependency.
const SETTINGS = {
  // With "production", which Vite sets for a process that it has built in, npm leaves development dependencies out.
  NODE_ENV: undefined,
  NO_COLOR: '1',
  FORCE_COLOR: undefined,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

/** Gives what a command printed. If it fails, the error has all of that. */
export function run(cwd: string, command: string, ...args: string[]) {
  return new Promise<string>((done, fail) => {
    execFile(command, args, { cwd, env: { ...process.env, ...SETTINGS } }, (error, stdout) =>
      error ? fail(new Error(`${error.message}\n${stdout}`)) : done(stdout),
    );
  });
}

/** An object is written as JSON. */
export function write(folder: string, files: Record<string, string | object>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

/** Builds the sample portal of a checkout. */
export function buildSite(outDir: string, checkout = ROOT) {
  return run(
    checkout,
    process.execPath,
    VITE,
    'build',
    '--outDir',
    outDir,
    '--emptyOutDir',
    '--logLevel',
    'warn',
  );
}

/** Builds an app as its team would, with this checkout in place of the package. */
export async function buildApp(root: string, outDir: string, options: Partial<BuildAppOptions> = {}) {
  const plugin = await import('../../portal/tools/vite/index.ts');
  const vite = { logLevel: 'warn', resolve: { tsconfigPaths: true } } as const;
  await plugin.buildApp({ root: resolve(ROOT, root), outDir, vite, ...options });
}
