// Vite 8 bundles with Rolldown, and Vite 6 and 7 with Rollup. What differs between them is here.
import { transform } from 'esbuild';
import * as vite from 'vite';

export const usesRolldown = 'rolldownVersion' in vite;

type BundlerOptions = Omit<vite.Rolldown.RolldownOptions, 'output'> & {
  output?: vite.Rolldown.OutputOptions;
};

/** Rollup has no minifier of its own, and Vite leaves the spaces in a library. */
const minifier: vite.Rolldown.Plugin = {
  name: 'portico-minify',
  renderChunk: { order: 'post', handler: (code) => minify(code) },
};

/** The part of Vite's `build` that hands these options to whichever bundler it has. */
export function bundlerOptions(options: BundlerOptions): vite.BuildOptions {
  if (usesRolldown) return { rolldownOptions: options };
  const { checks: _checks, output = {}, ...input } = options;
  const { codeSplitting, comments: _comments, minify: minified, ...rest } = output;
  const translated = {
    ...rest,
    ...(codeSplitting === false && { inlineDynamicImports: true }),
    ...(minified && { plugins: [minifier] }),
  };
  return { rollupOptions: { ...input, output: translated } };
}

/** Whether a `resolveId` hook is being asked about a `require()`. */
export function isRequire({ kind, custom }: { kind?: string; custom?: Record<string, unknown> }): boolean {
  const ofRollup = custom?.['node-resolve'] as { isRequire?: boolean } | undefined;
  return kind === 'require-call' || ofRollup?.isRequire === true;
}

/** The file of a resolved import. For a CommonJS one, Rollup gives the id of a module that wraps it. */
export function fileOfId(id: string): string {
  return id.includes('?commonjs-') ? id.replace('\0', '').replace(/\?.*/, '') : id;
}

/** Source text for a module that gives `require()` the exports of `id`. */
export function requirable(id: string): string {
  const from = JSON.stringify(id);
  return usesRolldown
    ? `import * as all from ${from}; export { all as 'module.exports' };`
    : `export * from ${from};`;
}

/** Minifies JavaScript or TypeScript, with no line break at its end. */
export async function minify(source: string, loader: 'js' | 'ts' = 'js'): Promise<string> {
  const { code } = await transform(source, { loader, minify: true, target: 'es2022', legalComments: 'none' });
  return code.trimEnd();
}
