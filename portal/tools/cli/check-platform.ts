import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { STANDARD_MODULES } from '../../../modules/app/standard-modules.ts';
import { type AppManifest, requirementsOf } from '../../../modules/app/manifest.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { scanCode } from '../releases/scan-code.ts';
import { BUILT_PLATFORM, NO_CONFIGURE, PLATFORM_SOURCE } from '../vite/platform-file.ts';
import { checkServed, doubt, fault, type Finding } from './check-files.ts';
import type { Locations } from './locations.ts';

const REMEDY = 'Deploy it with the config, or correct "platform".';

/** In a portal's project the config is in `public`, and the platform is built only later. */
function sourceOf(built: string): string | undefined {
  const folder = dirname(built);
  const isInProject = basename(folder) === 'public' && basename(built) === BUILT_PLATFORM;
  return isInProject ? join(folder, '..', PLATFORM_SOURCE) : undefined;
}

async function checkContent(content: Uint8Array, loader: 'js' | 'ts'): Promise<Finding | undefined> {
  if (new TextDecoder().decode(content).trimStart().startsWith('<')) {
    return fault(`is HTML, not JavaScript. ${REMEDY}`);
  }
  const scan = await scanCode(content, loader);
  if ('fault' in scan) return fault(`cannot be parsed (${scan.fault}). Correct it, or build again.`);
  return scan.mayExport('configure') ? undefined : fault(NO_CONFIGURE);
}

async function checkLocal(built: string): Promise<Finding | undefined> {
  const source = sourceOf(built);
  const file = [source, built].find((path) => path && existsSync(path));
  if (!file)
    return fault(`is not there. ${source ? `Add ${PLATFORM_SOURCE}, or correct "platform".` : REMEDY}`);
  try {
    const finding = await checkContent(readFileSync(file), file === source ? 'ts' : 'js');
    if (!finding || file !== source) return finding;
    return fault(`is built from ${PLATFORM_SOURCE}, which ${finding.problem}`);
  } catch (error) {
    return fault(`could not be read (${messageOf(error)}). Check its name.`);
  }
}

/** What would keep a portal from running its platform file. The file is parsed, and never run. */
export async function checkPlatform(url: string, locations: Locations): Promise<Finding | undefined> {
  const path = locations.fileOf(url);
  if (path) return checkLocal(path);
  return checkServed({ kind: 'entry', url }, locations, REMEDY, (content) => checkContent(content, 'js'));
}

/** For a config that names no platform. The page, or an app around this one, may still add the module. */
export function unprovided(manifest: AppManifest): Finding[] {
  return requirementsOf(manifest)
    .filter(([name]) => !STANDARD_MODULES.includes(name))
    .map(([name]) =>
      doubt(
        `"${manifest.appKey}" requires the module "${name}", but the config names no "platform". ` +
          'Name the file that adds it.',
      ),
    );
}
