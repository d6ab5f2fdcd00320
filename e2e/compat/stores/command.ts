import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { prepared } from '../../support/paths.ts';

export interface Ended {
  code: number | string | null | undefined;
  signal?: string | null;
  output: string;
}

/** Runs the command in a process of its own, whose environment is `env` and nothing of this machine's. */
export function startCommand(cwd: string, line: string, env: object, nodeOptions: string[] = []) {
  return new Promise<Ended>((resolve) => {
    const args = [...nodeOptions, prepared('command/bin.mjs'), ...line.split(' ')];
    execFile(process.execPath, args, { cwd, env: { ...env } }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, signal: error?.signal, output: stdout + stderr }),
    );
  });
}

/** Writes a small built app with an entry, a chunk and a stylesheet. Gives its folder's name. */
export function writeBuild(cwd: string, appKey: string, version: string, more: Record<string, string> = {}) {
  const name = `${appKey}-${version}`;
  const files = {
    'manifest.json': JSON.stringify({
      appKey,
      displayName: appKey,
      build: { version, entryPoint: 'app.js', styles: ['app.css'] },
    }),
    'app.js': `export { default } from './chunk.js'; // ${name}`,
    'chunk.js': `export default class extends HTMLElement {} // ${name}`,
    'app.css': `/* ${name} */`,
    ...more,
  };
  mkdirSync(join(cwd, name), { recursive: true });
  for (const [path, content] of Object.entries(files)) writeFileSync(join(cwd, name, path), content);
  return name;
}
