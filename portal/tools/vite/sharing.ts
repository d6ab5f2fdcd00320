import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import type MagicString from 'magic-string';
import { parseAst, type ResolvedConfig, type Rolldown } from 'vite';
import { bundleSource, hashedName, integrityOf, portalFile } from './bundle.ts';
import { bundlerOptions, minify, requirable } from './compat.ts';
import {
  DEFAULT_LIBRARIES,
  findLibrary,
  type Library,
  namespacesOf,
  type SharedLibraries,
} from './libraries.ts';
import type { BuiltFile, LibraryNeed } from './load-libraries.ts';

const EXTERNAL = 'portico-shared:';
const REQUIRED = '\0portico-required:';
const DYNAMIC_IMPORT = /\bimport\(\s*["'`]portico-shared:([^"'`]+)["'`]\s*\)/g;

async function readLoader(): Promise<string> {
  const source = await readFile(portalFile('tools/vite/load-libraries'), 'utf8');
  return (await minify(source, 'ts')).replace(/^export /, '');
}

const specifiersIn = (ids: string[]): string[] =>
  ids.filter((id) => id.startsWith(EXTERNAL)).map((id) => id.slice(EXTERNAL.length));

/**
 * Shares libraries for one build. They are external while the app is bundled, so that only those which
 * outlive tree-shaking count. Then each chunk's imports of them become one look-up in the registry.
 */
export class Sharing {
  readonly #config: ResolvedConfig;
  readonly #libraries: Library[];
  readonly #loader: string;
  readonly #copies = new Map<Library, Promise<LibraryNeed & { code: string }>>();

  static async create(
    context: Rolldown.PluginContext,
    config: ResolvedConfig,
    shared: SharedLibraries | false = {},
  ): Promise<Sharing> {
    const wanted = Object.entries<string[] | false>(shared ? { ...DEFAULT_LIBRARIES, ...shared } : {});
    const libraries = wanted.flatMap(([name, specifiers]) =>
      specifiers ? [findLibrary(context, config, name, specifiers)] : [],
    );
    return new Sharing(config, await Promise.all(libraries), await readLoader());
  }

  constructor(config: ResolvedConfig, libraries: Library[], loader: string) {
    this.#config = config;
    this.#libraries = libraries;
    this.#loader = loader;
  }

  shares(specifier: string): boolean {
    return this.#librariesOf([specifier]).length > 0;
  }

  /** What takes the place of a resolved file, if it is part of a shared library. */
  replace(file: string, required: boolean): Rolldown.PartialResolvedId | undefined {
    const specifier = this.#libraries.map(({ replaces }) => replaces.get(file)).find(Boolean);
    if (!specifier) return undefined;
    if (required) return { id: REQUIRED + specifier };
    // Lit and RxJS are known to do nothing when imported. Any other library may, as one that defines elements does.
    const moduleSideEffects = !this.#librariesOf([specifier]).some(({ name }) => name in DEFAULT_LIBRARIES);
    return { id: EXTERNAL + specifier, external: true, moduleSideEffects };
  }

  /** `require` cannot reach an external module in a browser, so it gets one that imports it. */
  load(id: string): string | undefined {
    if (!id.startsWith(REQUIRED)) return undefined;
    const specifier = id.slice(REQUIRED.length);
    const file = this.#librariesOf([specifier])[0]?.entries.get(specifier);
    return file && requirable(file);
  }

  /** An expression that loads the libraries among `imports` at once, for code in the file `from`. */
  async loading(imports: string[], from: string, extra?: BuiltFile): Promise<string> {
    const relative = (file: string): string => posix.relative(posix.dirname(from), file);
    const copies = await Promise.all(
      this.#librariesOf(specifiersIn(imports)).map((one) => this.#copyOf(one)),
    );
    const needs = copies.map(({ code: _code, ...need }) => ({ ...need, file: relative(need.file) }));
    const args = extra ? [needs, { ...extra, file: relative(extra.file) }] : [needs];
    return `(${this.#loader})(import.meta.url, ${args.map((arg) => JSON.stringify(arg)).join(',')})`;
  }

  /** Turns a chunk's imports of shared libraries into look-ups in the registry. */
  async link(chunk: MagicString, fileName: string): Promise<void> {
    if (!chunk.original.includes(EXTERNAL)) return;
    await this.#linkStaticImports(chunk, fileName);
    for (const { 0: call, 1: specifier, index } of chunk.original.matchAll(DYNAMIC_IMPORT)) {
      const loading = await this.loading([EXTERNAL + specifier], fileName);
      chunk.update(
        index,
        index + call.length,
        `${loading}.then(([all]) => all[${JSON.stringify(specifier)}])`,
      );
    }
  }

  /** The app's own copy of each library that it uses. */
  async emit(context: Rolldown.PluginContext): Promise<void> {
    for (const { file, code } of await Promise.all(this.#copies.values())) {
      context.emitFile({ type: 'asset', fileName: file, source: code });
    }
  }

  async #linkStaticImports(chunk: MagicString, fileName: string): Promise<void> {
    const source = chunk.original;
    const imports = parseAst(source).body.flatMap((node) => {
      const id = 'source' in node ? node.source?.value : undefined;
      if (!id?.startsWith(EXTERNAL)) return [];
      if (node.type === 'ImportDeclaration') return [node];
      throw new Error(
        `${fileName} re-exports all of "${specifiersIn([id]).join()}". Export its names one by one.`,
      );
    });
    const [first, ...others] = imports;
    if (!first) return;

    const ids = imports.map((node) => node.source.value);
    const libraries = this.#librariesOf(specifiersIn(ids));
    const bindings = imports.flatMap(({ source: { value }, specifiers }) => {
      const specifier = value.slice(EXTERNAL.length);
      const index = libraries.findIndex(({ entries }) => entries.has(specifier));
      const namespace = `__portico_libraries[${index}][${JSON.stringify(specifier)}]`;
      const named = specifiers.flatMap((binding) => {
        if (binding.type === 'ImportNamespaceSpecifier') return [];
        const imported =
          'imported' in binding ? source.slice(binding.imported.start, binding.imported.end) : 'default';
        return [`${imported}: ${binding.local.name}`];
      });
      const whole = specifiers.find(({ type }) => type === 'ImportNamespaceSpecifier');
      return [
        ...(named.length > 0 ? [`{ ${named.join(', ')} } = ${namespace}`] : []),
        ...(whole ? [`${whole.local.name} = ${namespace}`] : []),
      ];
    });
    const lookUp = [`const __portico_libraries = await ${await this.loading(ids, fileName)}`, ...bindings];
    chunk.update(first.start, first.end, `${lookUp.join(', ')};`);
    for (const { start, end } of others) chunk.remove(start, end);
  }

  #librariesOf(specifiers: string[]): Library[] {
    return this.#libraries.filter(({ entries }) => specifiers.some((specifier) => entries.has(specifier)));
  }

  #copyOf(library: Library): Promise<LibraryNeed & { code: string }> {
    const copy = this.#copies.get(library) ?? this.#build(library);
    this.#copies.set(library, copy);
    return copy;
  }

  /** The whole library in one file: the next app may use any part of it. */
  async #build({ name, version, range, entries }: Library): Promise<LibraryNeed & { code: string }> {
    const { root, mode, define, resolve, build } = this.#config;
    const [imports, modules] = namespacesOf(entries);
    const [{ code }] = await bundleSource(`${imports}\nexport default ${modules};`, {
      root,
      mode,
      define,
      resolve: { conditions: resolve.conditions, alias: resolve.alias },
      build: {
        minify: build.minify,
        target: build.target,
        ...bundlerOptions({ output: { codeSplitting: false } }),
      },
    });
    const file = hashedName(name, code);
    return {
      name,
      version,
      range,
      specifiers: [...entries.keys()],
      file,
      integrity: integrityOf(code),
      code,
    };
  }
}
