import { readFileSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import MagicString from 'magic-string';
import { parseAst, type Plugin, type ResolvedConfig, type Rolldown } from 'vite';
import { type AppManifest, BUILT_ICON } from '../../../modules/app/manifest.ts';
import { appCodeOf } from './app-code.ts';
import { conditions, contentOf, hashedName, integrityOf } from './bundle.ts';
import { APP_EXPORTS, componentProblem, noExportProblem } from './check-entry.ts';
import { bundlerOptions, usesRolldown } from './compat.ts';
import { edited } from './edited.ts';
import { type AppCss, facadeFor } from './facade.ts';
import type { SharedLibraries } from './libraries.ts';
import { pageNeedWarnings } from './page-needs.ts';
import { relativePathWarnings, rootPathWarnings } from './public-paths.ts';
import { Sharing } from './sharing.ts';
import {
  BUILT_MANIFEST,
  readSourceManifest,
  SOURCE_MANIFEST,
  type SourceManifest,
} from './source-manifest.ts';
import { tolerateTakenTags } from './tolerant-define.ts';

export interface BuildPluginOptions {
  /** The app's manifest, from the project's root. Default: `app.manifest.json`. */
  manifest?: string;
  /** Libraries to share beside Lit and RxJS, or `false` to share none. */
  shared?: SharedLibraries | false;
}

function defaultsToFunction(
  context: Rolldown.PluginContext,
  { facadeModuleId }: Rolldown.OutputChunk,
): boolean {
  const { body } = parseAst(context.getModuleInfo(facadeModuleId ?? '')?.code ?? '');
  return body.some(
    (node) => node.type === 'ExportDefaultDeclaration' && node.declaration.type.includes('Function'),
  );
}

function cssOf(
  context: Rolldown.PluginContext,
  main: Rolldown.OutputChunk,
  file: Rolldown.OutputBundle[string],
  { dom, tagName }: AppManifest,
): AppCss {
  const hasDefault = main.exports.includes('default');
  if (tagName && !hasDefault && dom !== 'light') {
    throw new Error(
      'The app imports CSS, but has no default export to apply it to. Export the element class as ' +
        'default, or import the CSS with "?inline" and adopt it.',
    );
  }
  const inline = hasDefault && dom !== 'light' && !defaultsToFunction(context, main);
  return { fileName: file.fileName, text: Buffer.from(contentOf(file)).toString(), inline };
}

/** The file that the manifest names: the main chunk itself, or a facade where it needs one. */
async function entryOf(
  context: Rolldown.PluginContext,
  bundle: Rolldown.OutputBundle,
  sharing: Sharing,
  source: SourceManifest,
): Promise<{ fileName: string; code: string }> {
  const { manifest } = source;
  const files = Object.values(bundle);
  const chunks = files.filter((file) => file.type === 'chunk');
  const main = chunks.find(({ isEntry, name }) => isEntry && name === 'app') as Rolldown.OutputChunk;
  if (!manifest.tagName && !main.exports.some((name) => APP_EXPORTS.includes(name))) {
    throw new Error(noExportProblem(source));
  }
  const styles = files.find((file) => file.type === 'asset' && file.originalFileNames.includes('style.css'));
  const importedBack = chunks.some((chunk) =>
    [...chunk.imports, ...chunk.dynamicImports].includes(main.fileName),
  );
  if (!styles && !importedBack) return main;

  const css = styles && cssOf(context, main, styles, manifest);
  const code = await facadeFor(main, sharing, css);
  const fileName = hashedName('index', code);
  context.emitFile({ type: 'asset', fileName, source: code });
  return { fileName, code };
}

function emitIcon(context: Rolldown.PluginContext, file: string): string {
  const source = readFileSync(file);
  let fileName = hashedName('icon', source, extname(file));
  // A hash may read as a word by chance, and a portal would then look for the icon beside the feed.
  while (!BUILT_ICON.test(fileName)) fileName = hashedName('icon', fileName, extname(file));
  context.emitFile({ type: 'asset', fileName, source });
  return fileName;
}

/** Writes the manifest that a feed lists, and its icon. */
export function emitManifest(
  context: Rolldown.PluginContext,
  { manifest, icon }: SourceManifest,
  built: Partial<AppManifest['build']>,
  fileName = BUILT_MANIFEST,
): void {
  const content: AppManifest = {
    ...manifest,
    icon: icon ? emitIcon(context, icon) : manifest.icon,
    build: { ...manifest.build, ...built },
  };
  context.emitFile({ type: 'asset', fileName, source: `${JSON.stringify(content, null, 2)}\n` });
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
          ...bundlerOptions({
            input: { app: readSourceManifest(manifestFile).entry },
            preserveEntrySignatures: 'allow-extension',
          }),
        },
        // Chunks await their shared libraries, which Vite 6's default target would refuse.
        ...(!usesRolldown && { esbuild: { supported: { 'top-level-await': true } } }),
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
      const problem = await componentProblem(source, this);
      if (problem) throw new Error(problem);
    },

    resolveId(id, importer, details) {
      return sharing?.resolve(this, id, importer, details);
    },

    load: (id) => sharing?.load(id),

    async renderChunk(original, { fileName }) {
      const chunk = new MagicString(original);
      await sharing?.link(chunk, fileName);
      tolerateTakenTags(chunk);
      return edited(chunk, !!config.build.sourcemap);
    },

    // Last, because Vite's own plugins still change the chunks here, and the hashes are of what is served.
    generateBundle: {
      order: 'post',
      async handler(_options, bundle): Promise<void> {
        const app = appCodeOf(bundle, config.root);
        const warnings = [
          ...pageNeedWarnings(app, source.manifest),
          ...rootPathWarnings(app, config, source.manifest),
          ...relativePathWarnings(app, config),
        ];
        const { fileName, code } = await entryOf(this, bundle, sharing as Sharing, source);
        await sharing?.emit(this);
        for (const warning of warnings) config.logger.warn(warning);
        emitManifest(this, source, { entryPoint: fileName, integrity: integrityOf(code) });
      },
    },
  };
}
