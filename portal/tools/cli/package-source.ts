import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { packagesFrom } from '../vite/packages.ts';

const NAME = 'portico-runtime';

/** A dependency's value as a project in `target` must write it, given one written for the folder `base`. */
export function rebase(source: string, base: string, target: string): string {
  const isPath =
    source.startsWith('file:') ||
    isAbsolute(source) ||
    (!source.includes(':') && /^\.|\.(tgz|tar\.gz)$/.test(source));
  if (!isPath) return source;
  const path = resolve(base, source.replace(/^file:(\/\/)?/, ''));
  if (!existsSync(path))
    throw new Error(`${path} does not exist. Name the package's tarball or git URL with --from.`);
  return `file:${relative(target, path).replaceAll('\\', '/')}`;
}

/** Where the package that holds `folder` came from, so that a new project can install the same. */
export function sourceOf(folder: string, target: string): string {
  const packages = [...packagesFrom(folder)];
  for (const project of packages) {
    const source = project.dependencies?.[NAME] ?? project.devDependencies?.[NAME];
    if (source) return rebase(source, project.folder, target);
  }
  const own = packages.find(({ name }) => name === NAME);
  if (own && existsSync(join(own.folder, 'modules'))) return rebase('.', own.folder, target);
  throw new Error(
    `It is not recorded where ${own?.folder ?? dirname(folder)} was installed from. Name the package's tarball or git URL with --from.`,
  );
}
