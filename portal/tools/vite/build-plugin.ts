import { readFileSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import type { Plugin, ResolvedConfig, Rolldown } from 'vite';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { conditions, contentOf, hashedName, integrityOf } from './bundle.ts';
import { refuseDecorators } from './decorators.ts';
import { facadeFor } from './facade.ts';
import type { SharedLibraries } from './libraries.ts';
import { Sharing } from './sharing.ts';
import { readSourceManifest, SOURCE_MANIFEST, type SourceManifest } from './source-manifest.ts';

export const BUILT_MANIFEST = 'manifest.json';
const BASE_URL = 'import.meta.env.BASE_URL';
const WORKER_WARNING =
  'This app starts a worker from a file, which browsers allow only on the origin of the page. If the app may be ' +
  'served from another, or embedded, import the worker with "?worker&inline".';

export interface BuildPluginOptions {
  /** The app's manifest, from the project's root. Default: `app.manifest.json`. */
  manifest?: string;
  /** Libraries to share beside Lit and RxJS, or `false` to share none. */
  shared?: SharedLibraries | false;
}

/** The file that the manifest names: the main chunk itself, or a facade where it needs one. */
async function entryOf(
  context: Rolldown.PluginContext,
  bundle: Rolldown.OutputBundle,
  sharing: Sharing,
  { manifest, entry }: SourceManifest,
): Promise<{ fileName: string; code: string }> {
  const files = Object.values(bundle);
  const chunks = files.filter((file) => file.type === 'chunk');
  const main = chunks.find(({ isEntry, name }) => isEntry && name === 'app') as Rolldown.OutputChunk;
  if (!manifest.tagName && !main.exports.includes('default')) {
    throw new Error(
      `${entry} has no default export. Export the element class as default, or set "tagName" in its manifest.`,
    );
  }
  const styles = files.find((file) => file.type === 'asset' && file.originalFileNames.includes('style.css'));
  const importedBack = chunks.some((chunk) =>
    [...chunk.imports, ...chunk.dynamicImports].includes(main.fileName),
  );
  if (!styles && !importedBack) return main;

  const code = await facadeFor(main, sharing, styles ? Buffer.from(contentOf(styles)).toString() : '');
  if (styles) delete bundle[styles.fileName];
  const fileName = hashedName('index', code);
  context.emitFile({ type: 'asset', fileName, source: code });
  return { fileName, code };
}

function startsWorkerFile(file: Rolldown.OutputBundle[string]): boolean {
  return file.type === 'chunk' && /new (Shared)?Worker\(\s*(new URL\(|\W{2,4}\+\s*new URL\()/.test(file.code);
}

function emitIcon(context: Rolldown.PluginContext, file: string): string {
  const source = readFileSync(file);
  const fileName = hashedName('icon', source, extname(file));
  context.emitFile({ type: 'asset', fileName, source });
  return fileName;
}

/** Builds the app that a manifest names, and writes the manifest that a feed lists. */
export function buildPlugin(options: BuildPluginOptions): Plugin {
  let manifestFile: string;
  let config: ResolvedConfig;
  let source: SourceManifest;
  let sharing: Sharing | undefined;
  return {
    name: 'portico-build',
    enforce: 'pre',

    config({ root = '.' }) {
      manifestFile = resolve(root, options.manifest ?? SOURCE_MANIFEST);
      return {
        base: './',
        resolve: { conditions },
        build: {
          assetsDir: '',
          // A strict Content Security Policy refuses `data:` fonts.
          assetsInlineLimit: 0,
          cssCodeSplit: false,
          modulePreload: false,
          rolldownOptions: {
            input: { app: readSourceManifest(manifestFile).entry },
            preserveEntrySignatures: 'allow-extension',
          },
        },
      };
    },

    configResolved(resolved): void {
      config = resolved;
    },

    async buildStart(): Promise<void> {
      this.addWatchFile(manifestFile);
      source = readSourceManifest(manifestFile);
      for (const warning of source.warnings) config.logger.warn(warning);
      sharing = await Sharing.create(this, config, options.shared);
    },

    async resolveId(id, importer, details) {
      const resolved = await this.resolve(id, importer, details);
      // `require` may lead to a library's CommonJS build, for which the shared copy stands in just the same.
      const imported =
        details.kind === 'require-call' && sharing?.shares(id)
          ? await this.resolve(id, importer, { ...details, kind: 'import-statement' })
          : resolved;
      return (imported && sharing?.replace(imported.id, details.kind)) ?? resolved;
    },

    load: (id) => sharing?.load(id),

    // Vite's own is "./", which the browser would resolve against the portal's page. All chunks are in one folder.
    // Not `define`, which also reaches workers, whose bundles have no `import.meta`.
    transform: {
      filter: { id: /\.[cm]?[jt]sx?$|\.vue$/, code: BASE_URL },
      handler: (code) => ({ code: code.replaceAll(BASE_URL, 'import.meta.resolve(`./`)'), map: null }),
    },

    moduleParsed: ({ code, id }) => refuseDecorators(code ?? '', id),

    async renderChunk(original, { fileName }) {
      const code = await sharing?.link(original, fileName);
      return code === undefined ? undefined : { code, map: null };
    },

    // Last, because Vite's own plugins still change the chunks here, and the hashes are of what is served.
    generateBundle: {
      order: 'post',
      async handler(_options, bundle): Promise<void> {
        const { fileName, code } = await entryOf(this, bundle, sharing as Sharing, source);
        await sharing?.emit(this);
        if (Object.values(bundle).some(startsWorkerFile)) config.logger.warn(WORKER_WARNING);
        const manifest: AppManifest = {
          ...source.manifest,
          icon: source.icon ? emitIcon(this, source.icon) : source.manifest.icon,
          build: { ...source.manifest.build, entryPoint: fileName, integrity: integrityOf(code) },
        };
        this.emitFile({
          type: 'asset',
          fileName: BUILT_MANIFEST,
          source: `${JSON.stringify(manifest, null, 2)}\n`,
        });
      },
    },
  };
}
