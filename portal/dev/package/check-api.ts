// Compares the package's public names and types with the report in ../api/. With --write, it updates the report.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { emitDeclarations } from './declarations.ts';
import { type PublicApi, readPublicApi } from './public-api.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const readJson = <T>(path: string): T => JSON.parse(readFileSync(join(root, path), 'utf8')) as T;

function reportOf({ entryPoints, declarations }: PublicApi): string {
  const lists = Object.entries(entryPoints).map(
    ([name, names]) => `== portico-runtime${name.slice(1)}\n${names.join('\n')}`,
  );
  return `${[...lists, '== Declarations', ...declarations].join('\n\n')}\n`;
}

/** The released names that are gone. A type that has since become a class is still there. */
function missingNames({ entryPoints }: PublicApi): string[] {
  return Object.entries(readJson<PublicApi['entryPoints']>('portal/dev/api/released.json')).flatMap(
    ([entry, names]) =>
      names
        .filter((name) => !entryPoints[entry]?.some((now) => now === name || `type ${now}` === name))
        .map((name) => `${name} of portico-runtime${entry.slice(1)}`),
  );
}

const lib = join(root, 'dist/api');
rmSync(lib, { recursive: true, force: true });
emitDeclarations(lib);
const api = readPublicApi(lib, readJson<{ exports: Record<string, string> }>('package.json').exports);
const [committed, current] = [join(root, 'portal/dev/api/report.txt'), join(lib, 'report.txt')];
writeFileSync(current, reportOf(api));

const missing = missingNames(api);
if (missing.length > 0) {
  console.error(`Released names are gone, which breaks their users. Put back:\n  ${missing.join('\n  ')}`);
  process.exitCode = 1;
} else if (process.argv.includes('--write')) {
  writeFileSync(committed, reportOf(api));
} else if (readFileSync(committed, 'utf8').replaceAll('\r\n', '\n') !== reportOf(api)) {
  spawnSync('git', ['--no-pager', 'diff', '--no-index', committed, current], { stdio: 'inherit' });
  console.error('The public types have changed. If no released use breaks, run "npm run api -- --write".');
  process.exitCode = 1;
}
