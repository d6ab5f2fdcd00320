// Compares the package's public names and types with the files in ../api/. With --write, it updates the report.
// With --release, it also records them as released, which no later change may break.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { emitDeclarations } from './declarations.ts';
import { type PublicApi, readPublicApi } from './public-api.ts';
import { brokenMembers } from './required-members.ts';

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

const breaks = [
  ...missingNames(api).map((name) => `${name} is gone. Put it back.`),
  ...brokenMembers(readJson('portal/dev/api/required-members.json'), api.requiredMembers),
];
if (breaks.length > 0) {
  console.error(`These changes break the users of a release:\n  ${breaks.join('\n  ')}`);
  process.exitCode = 1;
} else if (process.argv.includes('--release')) {
  writeFileSync(committed, reportOf(api));
  writeFileSync(join(root, 'portal/dev/api/released.json'), JSON.stringify(api.entryPoints, null, 2));
  writeFileSync(
    join(root, 'portal/dev/api/required-members.json'),
    JSON.stringify(api.requiredMembers, null, 2),
  );
} else if (process.argv.includes('--write')) {
  writeFileSync(committed, reportOf(api));
} else if (readFileSync(committed, 'utf8').replaceAll('\r\n', '\n') !== reportOf(api)) {
  spawnSync('git', ['--no-pager', 'diff', '--no-index', committed, current], { stdio: 'inherit' });
  console.error('The public types have changed. If no released use breaks, run "npm run api -- --write".');
  process.exitCode = 1;
}
