import { join, relative, resolve } from 'node:path';
import { isWebAddress } from '../vite/dev-network.ts';
import { readSourceManifest, SOURCE_MANIFEST } from '../vite/source-manifest.ts';
import { BuildFolders } from './build-folders.ts';
import { type Command, UsageError } from './command.ts';

/** Vite is an optional peer, which `create` and `check` do without. */
async function loadVite(): Promise<typeof import('vite') & typeof import('../vite/index.ts')> {
  const vite = await import('vite').catch((cause: unknown) => {
    throw new Error('This command needs Vite 6, 7 or 8. Run "npm install --save-dev vite".', { cause });
  });
  return { ...vite, ...(await import('../vite/index.ts')) };
}

export const build: Command = {
  usage: 'build [folder] [options]',
  summary: "Writes an app's bundle, or its pages, and its manifest.json.",
  details: [
    '--out-dir <folder>  Where to write. Default: dist, or dist-portico if the project also builds a page there.',
    '--watch             Builds again on each change.',
    '--force             Writes to a folder that holds other files. They are kept.',
  ],
  options: { 'out-dir': { type: 'string' }, watch: { type: 'boolean' }, force: { type: 'boolean' } },
  positionals: [0, 1],
  async run([folder = '.'], options, { cwd, print, warn }) {
    const root = resolve(cwd, folder);
    const given = options['out-dir'] as string | undefined;
    const force = options.force === true;
    const source = readSourceManifest(join(root, SOURCE_MANIFEST)).manifest;
    const { appKey } = source;
    const folders = new BuildFolders(root, source);
    const outDir = given ? resolve(cwd, given) : folders.choose();
    if (!force && !folders.isFree(outDir)) {
      throw new Error(
        `${outDir} holds files that are not a build of "${appKey}". Choose another --out-dir, or add --force.`,
      );
    }
    const { buildApp } = await loadVite();
    const [otherFile] = given ? [] : folders.otherFilesIn(outDir);
    if (otherFile) {
      warn(
        `warning: ${outDir} also holds ${otherFile}, so nothing there is removed, and "portico publish" would ` +
          'upload it all. Delete the folder if you need none of it, and build again.',
      );
    }
    const besideDist = !given && outDir === folders.besideDist;
    const finish = { name: 'portico-finish', writeBundle: (): void => folders.finishBesideDist(force) };
    const vite = {
      // A folder that was named may be deployed, where open pages still need the earlier build's files.
      build: { emptyOutDir: !given && !otherFile },
      plugins: besideDist ? [finish] : [],
    };
    const manifest = await buildApp({ root, outDir, watch: options.watch === true, vite });
    print(
      `Built ${appKey} ${manifest.build.version}. Publish it with: ` +
        `portico publish ${relative(cwd, outDir) || '.'} --store <place> --channel <name>`,
    );
  },
};

function pathAndServer(pair: string): [string, string] {
  const [, path, server] = /^([^=]+)=(.+)$/.exec(pair) ?? [];
  if (path && server) return [path, server];
  throw new UsageError(`--proxy should be like /api=https://api.example, but is "${pair}".`);
}

export const dev: Command = {
  usage: 'dev [folder] [options]',
  summary: 'Runs an app inside a local portal, with hot updates.',
  details: [
    '--port <number>          Default: 5173, or the next free one. 0 takes any.',
    "--portal <file or URL>   Local settings, or a deployed portal's config. Default: portal.config.json.",
    '--proxy <path>=<server>  Passes requests on, as in /api=https://api.example. May be repeated.',
    '--allow-origin <portal>  Gives a deployed portal hot updates, and so the source. May be repeated.',
  ],
  options: {
    port: { type: 'string' },
    portal: { type: 'string' },
    proxy: { type: 'string', multiple: true },
    'allow-origin': { type: 'string', multiple: true },
  },
  positionals: [0, 1],
  async run([folder = '.'], options, { cwd }) {
    const { port, portal } = options as Record<string, string | undefined>;
    if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536)) {
      throw new UsageError(`--port should be a number below 65536, but is "${port}".`);
    }
    const { proxy: pairs = [], 'allow-origin': allowOrigins } = options as Record<
      string,
      string[] | undefined
    >;
    const proxy = Object.fromEntries(pairs.map(pathAndServer));
    const config = portal && (isWebAddress(portal) ? portal : resolve(cwd, portal));
    const root = resolve(cwd, folder);
    // This throws for a folder that holds no valid app, before a server is started for it.
    readSourceManifest(join(root, SOURCE_MANIFEST));
    const { createServer, portico } = await loadVite();
    const server = await createServer({
      root,
      plugins: [portico({ portal: config, proxy, allowOrigins })],
      server: port ? { port: Number(port), strictPort: Number(port) > 0 } : {},
    });
    try {
      (await server.listen()).printUrls();
    } catch (error) {
      await server.close();
      throw error;
    }
  },
};
