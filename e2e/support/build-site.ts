import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT, VITE } from './paths.ts';

/** Builds the site once for the run, away from `dist/`. */
export default function buildSite() {
  const site = mkdtempSync(join(tmpdir(), 'portico-site-'));
  // nginx's workers run as another user.
  chmodSync(site, 0o755);
  const args = [VITE, 'build', '--outDir', site, '--emptyOutDir', '--logLevel', 'warn'];
  const env = { ...process.env, PORTICO_CACHE_DIR: join(site, '.cache') };
  execFileSync(process.execPath, args, { cwd: ROOT, env, stdio: 'inherit' });
  process.env.PORTICO_SITE = site;
  return () => rmSync(site, { recursive: true });
}
