import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test } from '@playwright/test';
import { ROOT, VITE } from './paths.ts';

/** Node's arguments for the `portico` command of this checkout. */
export const PORTICO = ['--import', 'tsx', 'portal/tools/cli/bin.ts'];

/**
 * Starts a server's process, and waits until its output matches `ready`. A server takes port 0 and says which it
 * got. A port that was found free beforehand may be another test's by the time the server asks for it.
 */
export async function startProcess(
  command: string,
  args: string[],
  ready: RegExp,
  env: object = process.env,
) {
  const child = spawn(command, args, { cwd: ROOT, env: { ...env, NO_COLOR: '1', FORCE_COLOR: undefined } });
  const exited = once(child, 'exit');
  let output = '';
  const match = await new Promise<RegExpExecArray>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        const found = ready.exec((output += text));
        if (found) resolve(found);
      });
    }
    exited.then(() => reject(new Error(`${command} ended before it was ready.\n${output}`)), reject);
  });
  async function close(signal?: NodeJS.Signals) {
    child.kill(signal);
    await exited;
  }
  return { match, output: () => output, close };
}

/** Runs `portico dev`. `program` is Node's arguments for the command, by default this checkout's. */
export async function startPorticoDev(project: string, { flags = [] as string[], program = PORTICO } = {}) {
  const args = [...program, 'dev', project, '--port', '0', ...flags];
  const server = await startProcess(process.execPath, args, /Manifest: +(\S+)\/manifest\.json/);
  return { ...server, url: server.match[1] };
}

/** What `npm start` runs, or with arguments another of Vite's servers. */
export async function startVite(args: string[] = [], env = {}) {
  // Two servers at once must not share a cache.
  const cache = `node_modules/.vite-journeys-${test.info().parallelIndex}`;
  const settings = { ...process.env, PORT: '0', PORTICO_CACHE_DIR: cache, ...env };
  const ready = /Portal: +(\S+)\/\s+Existing page: +(\S+)\/existing-page/;
  const server = await startProcess(process.execPath, [VITE, ...args], ready, settings);
  const [, url, hostUrl] = server.match;
  // This answers once the sample apps have been built.
  await fetch(`${url}/apps.json`);
  return { ...server, url, hostUrl };
}
