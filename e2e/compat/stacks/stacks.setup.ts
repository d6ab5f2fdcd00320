import { join } from 'node:path';
import { buildApp, prepare, run } from '../../support/build.ts';
import { ROOT } from '../../support/paths.ts';
import { CHECKS } from './checks.ts';

// Each in a process of its own, since these tools keep state in theirs.
for (const name of new Set([
  ...Object.keys(CHECKS),
  'report',
  'material',
  'material-shared',
  'tailwind-shared',
])) {
  const script = join(import.meta.dirname, 'build-stack.ts');
  prepare(`stacks/${name}`, (folder) => run(ROOT, process.execPath, '--import', 'tsx', script, name, folder));
}

for (const name of ['bare', 'single-spa-vue', 'worker']) {
  prepare(`apps/${name}`, (folder) => buildApp(join(import.meta.dirname, 'apps', name), folder));
}

// Each of Radix's files would get a warning for its "use client".
prepare('apps/select', (folder) =>
  buildApp(join(import.meta.dirname, 'apps/select'), folder, { vite: { logLevel: 'error' } }),
);
