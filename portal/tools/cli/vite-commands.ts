import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { readSourceManifest, SOURCE_MANIFEST } from '../vite/source-manifest.ts';
import { type Command, UsageError } from './command.ts';

/** Vite is an optional peer, which `create` and `check` do without. */
async function loadVite(): Promise<typeof import('vite') & typeof import('../vite/index.ts')> {
  const vite = await import('vite').catch((cause: unknown) => {
    throw new Error('This command needs Vite 8. Run "npm install --save-dev vite".', { cause });
  });
  return { ...vite, ...(await import('../vite/index.ts')) };
}

function holdsBuildOf(folder: string, appKey: string): boolean {
  try {
    return (
      (JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) as { appKey: unknown }).appKey ===
      appKey
    );
  } catch {
    return false;
  }
}

/** Whether emptying the folder loses nothing: each file has a build's name, or is a copy from `publicDir`. */
function holdsOnlyBuilds(folder: string, publicDir: string): boolean {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).every(
    (path) =>
      path === 'manifest.json' || /-[\w-]{8}\.\w+(\.map)?$/.test(path) || existsSync(join(publicDir, path)),
  );
}

export const build: Command = {
  usage: 'build [folder] [options]',
  summary: "Writes an app's bundle and its manifest.json, with version and integrity.",
  details: [
    '--out-dir <folder>  Where to write. Default: dist, where it replaces the earlier build.',
    '--watch             Builds again on each change.',
    '--force             Writes to a folder that holds other files. They are kept.',
  ],
  options: { 'out-dir': { type: 'string' }, watch: { type: 'boolean' }, force: { type: 'boolean' } },
  positionals: [0, 1],
  async run([folder = '.'], options, { cwd, print }) {
    const root = resolve(cwd, folder);
    const given = options['out-dir'] as string | undefined;
    const outDir = given ? resolve(cwd, given) : join(root, 'dist');
    const { appKey } = readSourceManifest(join(root, SOURCE_MANIFEST)).manifest;
    const rebuild = holdsBuildOf(outDir, appKey);
    if (!rebuild && !options.force && existsSync(outDir) && readdirSync(outDir).length > 0) {
      throw new Error(
        `${outDir} holds files that are not a build of "${appKey}". Choose another --out-dir, or add --force.`,
      );
    }
    const { buildApp } = await loadVite();
    // A folder that was named may be deployed, where open pages still need the earlier build's files.
    const vite = {
      build: { emptyOutDir: rebuild && !given && holdsOnlyBuilds(outDir, join(root, 'public')) },
    };
    const manifest = await buildApp({ root, outDir, watch: options.watch === true, vite });
    print(
      `Built ${appKey} ${manifest.build.version}. Upload ${relative(cwd, outDir) || '.'}, then put its ` +
        'manifest.json in the feed, with "build.assetPath" naming where it went.',
    );
  },
};

export const dev: Command = {
  usage: 'dev [folder] [options]',
  summary: 'Runs an app inside a local portal, and reloads it on each change.',
  details: [
    '--port <number>  Default: 5173, or the next free one.',
    '--portal <file>  Settings for the local portal. Default: portal.config.json, if it is there.',
  ],
  options: { port: { type: 'string' }, portal: { type: 'string' } },
  positionals: [0, 1],
  async run([folder = '.'], options, { cwd }) {
    const { port, portal } = options as Record<string, string | undefined>;
    if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536)) {
      throw new UsageError(`--port should be a number below 65536, but is "${port}".`);
    }
    const root = resolve(cwd, folder);
    readSourceManifest(join(root, SOURCE_MANIFEST));
    const { createServer, portico } = await loadVite();
    const server = await createServer({
      root,
      plugins: [portico({ portal: portal && resolve(cwd, portal) })],
      server: port ? { port: Number(port), strictPort: true } : {},
    });
    try {
      (await server.listen()).printUrls();
    } catch (error) {
      await server.close();
      throw error;
    }
  },
};
