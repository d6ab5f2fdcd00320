import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from '../../support/paths.ts';

export interface Ended {
  code: number | string | null | undefined;
  signal?: string | null;
  output: string;
}

/** Builds the command to plain JavaScript, where it finds this checkout's packages. */
export async function buildCommand() {
  mkdirSync(join(ROOT, 'node_modules/.cache'), { recursive: true });
  const outdir = mkdtempSync(join(ROOT, 'node_modules/.cache/portico-command-'));
  await build({
    entryPoints: [join(ROOT, 'portal/tools/cli/bin.ts')],
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    tsconfigRaw: {},
  });
  return {
    /** Runs it in a process of its own, whose environment is `env` and nothing of this machine's. */
    start: (cwd: string, line: string, env: object, nodeOptions: string[] = []) =>
      new Promise<Ended>((resolve) => {
        const args = [...nodeOptions, join(outdir, 'bin.mjs'), ...line.split(' ')];
        execFile(process.execPath, args, { cwd, env: { ...env } }, (error, stdout, stderr) =>
          resolve({ code: error ? error.code : 0, signal: error?.signal, output: stdout + stderr }),
        );
      }),
    remove: () => rmSync(outdir, { recursive: true }),
  };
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
