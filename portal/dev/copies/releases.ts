import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../../..', import.meta.url));

/** The commit of each earlier release. Both call themselves 0.1.0. Their apps go on running in every later portal. */
export const RELEASES = ['4e42473', '04a7413'] as const;

export type Release = (typeof RELEASES)[number];

/**
 * Why a release cannot be tested here, if it cannot: a shallow clone or an archive lacks it. A skipped test is
 * easy to overlook, so this also says it aloud.
 */
export function whyMissing(release: Release): string | false {
  if (spawnSync('git', ['cat-file', '-e', `${release}^{commit}`], { cwd: root }).status === 0) return false;
  const reason = `the git history lacks the release ${release}. Use a full clone, or run "git fetch --unshallow".`;
  console.warn(`WARNING: Compatibility with a release is NOT TESTED, because ${reason}`);
  return reason;
}

/** The release's source, inside this checkout so that it finds its dependencies. */
export function checkOut(release: Release): string {
  const folder = join(root, 'dist/released', release);
  if (existsSync(folder)) return folder;
  mkdirSync(join(folder, '..'), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  const archive = execFileSync('git', ['archive', release, ':!e2e'], { cwd: root, maxBuffer: 2 ** 26 });
  execFileSync('tar', ['-x'], { cwd: draft, input: archive });
  try {
    renameSync(draft, folder);
  } catch {
    // Another test's process was quicker.
    rmSync(draft, { recursive: true });
  }
  return folder;
}
