// Installs the dependencies if any is missing. Plain JavaScript, since it runs before they are there.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';

/** The suites that have packages of their own. The benchmark installs its peers itself. */
function heavySuites() {
  const suites = ['e2e/packaging', ...readdirSync('e2e/compat').map((name) => `e2e/compat/${name}`)];
  return suites.filter((suite) => existsSync(`${suite}/package.json`));
}

for (const cwd of ['.', ...(process.env.PORTICO_TEST_ALL ? heavySuites() : [])]) {
  const npm = (command, stdio) => spawnSync(`npm ${command}`, { cwd, shell: true, stdio }).status ?? 1;
  if (npm('ls', 'ignore') === 0) continue;
  console.log(cwd === '.' ? 'Installing the dependencies…' : `Installing the dependencies of ${cwd}…`);
  const status = npm('ci --ignore-scripts --loglevel=error', 'inherit');
  if (status !== 0) process.exit(status);
}
