import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BENCH } from './bundles.ts';

function readPackage(...folder: string[]) {
  const file = join(BENCH, ...folder, 'package.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

/** Installs the peers beside the benchmark, unless each is there at its pinned version. */
export function installPeers() {
  const pinned = Object.entries(readPackage().dependencies);
  if (pinned.every(([name, version]) => readPackage('node_modules', name)?.version === version)) return;
  console.error('Installing the peers in e2e/bench…');
  // Standard output is kept for the table.
  execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: BENCH, stdio: ['ignore', 2, 2] });
}
