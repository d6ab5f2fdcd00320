import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { VITE } from '../../support/paths.ts';
import { PORTICO, startProcess } from '../../support/processes.ts';
import { BENCH } from '../bundles.ts';
import { check } from '../check.ts';

const EDITS = 9;
/** Plain Vite's watcher drops a change that follows another at once. */
const REST_MS = 300;

const SERVERS = {
  portico: { command: [...PORTICO, 'dev'], flags: [], path: '/apps/edit/' },
  vite: { command: [VITE], flags: ['--host', '127.0.0.1'], path: '/' },
};

/** Runs in the page. Gives the time at which the heading comes to read `text`. */
function watchHeading(text: string) {
  const shown = new Promise<number>((resolve) => {
    new MutationObserver((_changes, observer) => {
      if (document.querySelector('h1')?.textContent !== text) return;
      observer.disconnect();
      resolve(Date.now());
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  return { shown };
}

async function timeEdits(page: Page, file: string) {
  const original = readFileSync(file, 'utf8');
  const times: number[] = [];
  await page.getByRole('button', { name: 'Count 0' }).click({ timeout: 90_000 });
  for (let edit = 1; edit <= EDITS; edit++) {
    await pause(REST_MS);
    const watch = await page.evaluateHandle(watchHeading, `Edit ${edit}`);
    const saved = Date.now();
    writeFileSync(file, original.replace('Edit 0', `Edit ${edit}`));
    times.push((await watch.evaluate(({ shown }) => shown)) - saved);
  }
  check('The counter', await page.getByRole('button', { name: /^Count/ }).textContent(), 'Count 1');
  return { value: times.toSorted((a, b) => a - b)[EDITS >> 1] as number };
}

/** The median time from saving a component of a MUI app to its new text in the page. Its state must last. */
export async function edit(page: Page, side: keyof typeof SERVERS) {
  const { command, flags, path } = SERVERS[side];
  const root = mkdtempSync(join(tmpdir(), 'portico-edit-'));
  cpSync(join(BENCH, 'edit/app'), root, { recursive: true });
  symlinkSync(join(BENCH, 'node_modules'), join(root, 'node_modules'), 'junction');
  // An earlier row's build may have set this for the whole process.
  const env = { ...process.env, NODE_ENV: 'development' };
  const args = [...command, root, '--port', '0', ...flags];
  const server = await startProcess(process.execPath, args, /(http:\/\/127\.0\.0\.1:\d+)\//, env);
  try {
    await page.goto(server.match[1] + path, { waitUntil: 'commit' });
    return await timeEdits(page, join(root, 'App.jsx'));
  } finally {
    await server.close();
    rmSync(root, { recursive: true, force: true });
  }
}
