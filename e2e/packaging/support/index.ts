import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Page } from '@playwright/test';
import { deploy, readBuild } from '../../support/built-apps.ts';
import { packTarball } from './install.ts';
import { CONTEXT } from '../../support/host-page.ts';
import { test as base, expect } from '../../support/index.ts';
import { freePort, PORTICO, startProcess } from '../../support/processes.ts';
import type { Site, SiteOptions } from '../../support/site.ts';

export { expect };

interface DevServer {
  url: string;
  output(): string;
}

interface Fixtures {
  /** An empty folder outside the checkout. */
  folder: string;
  /** Runs `portico dev` until the test ends. `program` is the command that the project has installed. */
  dev: (project: string, options?: { flags?: string[]; program?: string[] }) => Promise<DevServer>;
}

async function withFolder(use: (folder: string) => Promise<void>) {
  const folder = mkdtempSync(join(tmpdir(), 'portico-project-'));
  await use(folder);
  rmSync(folder, { recursive: true, force: true });
}

/* oxlint-disable no-empty-pattern -- Playwright reads a fixture's needs from this pattern */
export const test = base.extend<Fixtures, { tarball: string }>({
  tarball: [
    ({}, use) => withFolder(async (home) => use(await packTarball(home))),
    { scope: 'worker', timeout: 120_000 },
  ],
  folder: ({}, use) => withFolder(use),

  // It names `folder`, so that the servers stop before that is removed.
  async dev({ folder: _folder, page }, use) {
    const servers: { close(): Promise<void> }[] = [];
    await use(async (project, { flags = [], program = PORTICO } = {}) => {
      const port = await freePort();
      const url = `http://127.0.0.1:${port}`;
      const args = [...program, 'dev', project, '--port', `${port}`, ...flags];
      const server = await startProcess(process.execPath, args, `${url}/manifest.json`);
      servers.push(server);
      return { url, output: server.output };
    });
    // Vite's client would wait for its server in a worker, which a strict policy refuses.
    await page.goto('about:blank').finally(() => Promise.all(servers.map((server) => server.close())));
  },
});

export const installedIn = (project: string) => ({
  program: [join(project, 'node_modules/portico-runtime/dist/lib/portal/tools/cli/bin.js')],
});

/** An object is written as JSON. */
export function write(project: string, files: Record<string, string | object>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

export function edit(project: string, path: string, from: string, to: string) {
  const content = readFileSync(join(project, path), 'utf8');
  expect(content).toContain(from);
  write(project, { [path]: content.replace(from, to) });
}

/** Gives a check that the page has not been loaded again since. */
export async function markPage(page: Page) {
  await page.evaluate(() => (window.marked = true));
  return async () => expect(await page.evaluate(() => window.marked), 'the page was not reloaded').toBe(true);
}

type Serve = (options?: SiteOptions) => Promise<Site>;

/** A deployed portal that lists a project's build. */
export function deployBuild(serve: Serve, project: string, options: SiteOptions = {}) {
  const built = readBuild(join(project, 'dist'));
  const { apps, files } = deploy({ [built.manifest.appKey]: built });
  return serve({ config: { apps, context: CONTEXT }, files, ...options });
}

/** A deployed portal in which this tab overrides an app with a development server. */
export async function deployOverride(page: Page, serve: Serve, appKey: string, dev: DevServer, options = {}) {
  const overrides = JSON.stringify({ version: 1, apps: { [appKey]: `${dev.url}/manifest.json` } });
  await page.addInitScript((value) => sessionStorage.setItem('portico.appOverrides', value), overrides);
  return serve({ config: { apps: [], context: CONTEXT, allowOverrides: true }, ...options });
}

/** A light app's CSS is first tried in a `<style>`, which the strict policy refuses. */
export function allowRefusedStyle(violations: string[]) {
  const index = violations.findIndex((text) => text.includes('inline style'));
  if (index >= 0) violations.splice(index, 1);
}
