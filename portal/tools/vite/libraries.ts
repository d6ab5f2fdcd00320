import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ResolvedConfig } from 'vite';
import { SemanticVersion } from '../../../modules/support/semantic-version.ts';
import { fileOfId } from './compat.ts';
import type { VersionRange } from './load-libraries.ts';
import { packagesFrom } from './packages.ts';

/**
 * For each package, the imports that make up its shared copy. `false` bundles it with the app.
 *
 * @example
 * portico({ shared: { rxjs: false, vue: ['vue'] } });
 */
export type SharedLibraries = Record<string, string[] | false>;

export const DEFAULT_LIBRARIES = {
  // The directive helpers use Lit's internals, so they must come from the same copy. Directives do not.
  lit: ['lit', 'lit/directive-helpers.js'],
  rxjs: ['rxjs', 'rxjs/operators'],
} satisfies SharedLibraries;

/**
 * For each shared specifier, other files whose exports it also has. Sub-paths such as `lit/directives/…` import
 * those files, and must get the shared copy in their place.
 */
const ALIASES: Record<string, string[]> = {
  lit: ['lit/html.js', 'lit-html', 'lit-element', 'lit-element/lit-element.js', '@lit/reactive-element'],
  'lit/directive-helpers.js': ['lit-html/directive-helpers.js'],
  rxjs: ['rxjs/internal/Observable'],
};

export interface Library {
  name: string;
  version: string;
  range: VersionRange;
  /** The file of each specifier. */
  entries: Map<string, string>;
  /** The specifier that stands in for each file. */
  replaces: Map<string, string>;
}

export const isDefault = ({ name }: Library): boolean => name in DEFAULT_LIBRARIES;

/**
 * A kit works only with the React that it has found, so it suits only apps that will find the same one. Those are
 * the apps that ask for the same, which the name therefore tells. Copies of Lit, and of RxJS, work side by side.
 */
export function nameInRegistry({ name }: Library, used: Library[]): string {
  const asked = used
    .filter((other) => !isDefault(other))
    .map((other) => `${other.name} ${other.range.join()} ${[...other.entries.keys()].sort().join()}`);
  return [name, ...asked.sort()].join(' with ');
}

/** The leading parts of a version that a range holds fixed: `3` of `^3.3.0`, and `0.2` of `^0.2.1` or `~0.2.1`. */
function fixedParts(range: string, parts: string[]): string[] {
  if (range.startsWith('~')) return parts.slice(0, 2);
  const firstNonZero = parts.findIndex((part) => part !== '0');
  return range.startsWith('^') && firstNonZero >= 0 ? parts.slice(0, firstNonZero + 1) : parts;
}

/** The declared range where it is a plain one that the installed version meets, else `^installed`. */
export function rangeOf(installed: string, declared = ''): VersionRange {
  const version = new SemanticVersion(installed);
  if (version.prerelease.length > 0) return [`${installed}.`, installed];
  const plain = /^[~^]?\d+\.\d+\.\d+$/.test(declared) && version.satisfies(declared);
  const range = plain ? declared : `^${version.version}`;
  const lowest = range.replace(/^[~^]/, '');
  const parts = lowest.split('.');
  return [`${fixedParts(range, parts).join('.')}.`, lowest];
}

/** Finds a library as the project has it installed, or else as this package has. */
export async function findLibrary(
  context: { resolve(specifier: string, importer: string): Promise<{ id?: string } | null> },
  config: ResolvedConfig,
  name: string,
  specifiers: string[],
): Promise<Library> {
  const resolve = async (specifier: string, importer: string): Promise<string | undefined> => {
    const id = (await context.resolve(specifier, importer))?.id;
    return id && fileOfId(id);
  };
  const inProject = join(config.root, 'package.json');
  const importer = (await resolve(specifiers[0] ?? name, inProject))
    ? inProject
    : fileURLToPath(import.meta.url);
  const entries = new Map<string, string>();
  const replaces = new Map<string, string>();
  for (const specifier of specifiers) {
    const file = await resolve(specifier, importer);
    if (!file) throw new Error(`"${specifier}" is not installed. Install it, or take it out of "shared".`);
    entries.set(specifier, file);
    replaces.set(file, specifier);
    for (const alias of ALIASES[specifier] ?? [])
      replaces.set((await resolve(alias, file)) ?? file, specifier);
  }

  const [file = config.root] = entries.values();
  const installed = [...packagesFrom(dirname(file))].find((found) => found.name === name)?.version;
  if (!installed) {
    throw new Error(`"shared.${name}" should list imports of the package "${name}", its own first.`);
  }
  const [project] = packagesFrom(config.root);
  // Lit's development and production builds name their internals differently, and cannot be mixed.
  const version = config.isProduction ? installed : `${installed}-development`;
  const range = rangeOf(version, project?.dependencies?.[name] ?? project?.devDependencies?.[name]);
  return { name, version, range, entries, replaces };
}

/** Source text that imports `from` each specifier, and an expression for their namespaces. */
export function namespacesOf(from: Iterable<[specifier: string, id: string]>): [string, string] {
  const quoted = [...from].map((pair) => pair.map((text) => JSON.stringify(text)));
  return [
    quoted.map(([, id], index) => `import * as m${index} from ${id};`).join('\n'),
    `{ ${quoted.map(([specifier], index) => `${specifier}: m${index}`).join(', ')} }`,
  ];
}
