import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { checkOut, type Release } from './releases.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));

/** Bundles `source` with a minified copy of the package of its own: this checkout's, or that of a release. */
export async function bundleCopy(source: string, release?: Release): Promise<string> {
  const folder = release ? checkOut(release) : root;
  const { outputFiles } = await build({
    stdin: { contents: source, loader: 'ts', resolveDir: folder },
    tsconfig: join(folder, 'tsconfig.json'),
    external: ['@azure/msal-browser'],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  });
  return outputFiles.map(({ text }) => text).join('');
}
