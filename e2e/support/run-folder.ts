import { chmodSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Makes the folder for the run's builds, and gives a function that removes it. One that was named is kept. */
export default function openRunFolder() {
  const named = process.env.PORTICO_BUILDS;
  const folder = named ?? mkdtempSync(join(tmpdir(), 'portico-builds-'));
  mkdirSync(folder, { recursive: true });
  // nginx's workers run as another user.
  chmodSync(folder, 0o755);
  process.env.PORTICO_BUILDS = folder;
  return () => (named ? undefined : rmSync(folder, { recursive: true }));
}
