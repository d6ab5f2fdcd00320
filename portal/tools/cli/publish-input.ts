// Which folder and which manifest `portico publish` reads.
import { join, resolve } from 'node:path';
import { isPage } from '../../../modules/app/manifest.ts';
import { DocumentError } from '../../../modules/documents/json-document.ts';
import { type Build, readBuild } from '../releases/build.ts';
import { builtManifestIn, isFile, readManifestContent, SOURCE_MANIFEST } from '../vite/source-manifest.ts';
import { appBuiltIn, DIST, latestBuildIn } from './build-folders.ts';

/** As the command line gives them. */
interface Given {
  folder?: string;
  manifest?: string;
  version?: string;
}

/** A build's own manifest comes first. Any tool can build a page, whose manifest is then the one beside the source. */
function manifestFor(folder: string, cwd: string): string {
  if (appBuiltIn(folder)) return builtManifestIn(folder);
  const source = [folder, cwd].map((each) => join(each, SOURCE_MANIFEST)).find(isFile);
  if (source && isPage(Object(readManifestContent(source)))) return source;
  if (source || !isFile(join(folder, 'index.html'))) return builtManifestIn(folder);
  const example = {
    appKey: 'my-app',
    displayName: 'My app',
    dom: 'frame',
    build: { entryPoint: 'index.html' },
  };
  throw new DocumentError(
    folder,
    `has a page, but no manifest for a portal. Save this as ${SOURCE_MANIFEST}, or name it with --manifest: ` +
      JSON.stringify(example),
  );
}

export async function buildToPublish(cwd: string, given: Given): Promise<Build> {
  // A manifest is given for another tool's build, which is never in dist-portico.
  const folder = resolve(cwd, given.folder ?? (given.manifest ? DIST : latestBuildIn(cwd)));
  if (given.folder && isFile(folder)) {
    throw new DocumentError(folder, 'is a file. Name a built folder, and give a manifest with --manifest.');
  }
  const file = given.manifest ? resolve(cwd, given.manifest) : manifestFor(folder, cwd);
  const build = await readBuild(folder, file, given.version);
  if (build.folder || !given.folder) return build;
  throw new DocumentError(
    file,
    `"build.entryPoint" is on another server, so nothing in ${given.folder} would be used. Name a page of the ` +
      'folder, such as "index.html", or leave the folder out to publish only the manifest.',
  );
}
