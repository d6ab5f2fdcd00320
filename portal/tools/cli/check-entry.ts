import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { messageOf } from '../../../modules/core/errors.ts';
import { type Locations, TIMEOUT_MS } from './locations.ts';

export interface EntryFinding {
  /** Follows the entry's name in a message. */
  problem: string;
  /** False where the portal may yet get the entry: it can be deployed later, or be out of this machine's reach. */
  certain: boolean;
}

const REMEDY = 'Deploy it with this file, or set "build.assetPath".';

function matches(content: Uint8Array, integrity: string): boolean {
  return integrity.split(/ +/).some((hash) => {
    const digest = Buffer.from(hash.slice('sha384-'.length), 'base64');
    return hash && createHash(hash.slice(0, 'sha384'.length)).update(content).digest().equals(digest);
  });
}

function readEntry(file: string): Uint8Array | EntryFinding {
  const found = statSync(file, { throwIfNoEntry: false })?.isFile();
  return found ? readFileSync(file) : { problem: `is not there. ${REMEDY}`, certain: false };
}

async function fetchEntry(url: string): Promise<Uint8Array | EntryFinding> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    const type = response.headers.get('content-type') ?? 'no content type';
    if (response.ok && /(java|ecma)script/i.test(type)) return new Uint8Array(await response.arrayBuffer());
    await response.body?.cancel();
    if (response.ok) return { problem: `is served as ${type}, not JavaScript. ${REMEDY}`, certain: true };
    const gone = [404, 410].includes(response.status);
    const remedy = gone ? REMEDY : 'Check its server.';
    return { problem: `answered with status ${response.status}. ${remedy}`, certain: gone };
  } catch (error) {
    return { problem: `could not be fetched (${messageOf(error)}). Check its server.`, certain: false };
  }
}

/** What would keep a portal from running an app's entry. One that may not be read counts as sound. */
export async function checkEntry(
  { entryPoint, integrity }: AppManifest['build'],
  locations: Locations,
): Promise<EntryFinding | undefined> {
  const file = locations.fileOf(entryPoint);
  if (!file && !locations.canRead(entryPoint)) return undefined;
  const entry = file ? readEntry(file) : await fetchEntry(entryPoint);
  if ('problem' in entry) return entry;
  if (!integrity || matches(entry, integrity)) return undefined;
  return {
    problem: 'does not match "build.integrity". Use the manifest that was built with it.',
    certain: true,
  };
}
