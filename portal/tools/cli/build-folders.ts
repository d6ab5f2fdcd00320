// Which folder `portico build` writes to, and `portico publish` reads, when the command line names none.
import {
  cpSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { type AppManifest, isPage } from '../../../modules/app/manifest.ts';
import { isHtml } from '../releases/content-types.ts';
import { builtManifestIn } from '../vite/source-manifest.ts';

export const DIST = 'dist';
/** For a project that also builds a page of its own, which fills `dist` and empties it each time. */
const BESIDE_DIST = 'dist-portico';

const IGNORE_FILE = '.gitignore';
const HASHED_NAME = /-[\w-]{8}\.\w+(\.map)?$/;

export function appBuiltIn(folder: string): unknown {
  try {
    return (JSON.parse(readFileSync(builtManifestIn(folder), 'utf8')) as { appKey: unknown }).appKey;
  } catch {
    return undefined;
  }
}

function pathsIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
}

function isCopy(path: string, original: string): boolean {
  if (path === original) return false;
  const [found, source] = [path, original].map((each) => statSync(each, { throwIfNoEntry: false }));
  if (found?.isFile() && source?.isFile()) return readFileSync(path).equals(readFileSync(original));
  return Boolean(found?.isDirectory() && source?.isDirectory());
}

/** The folders of one app's builds. */
export class BuildFolders {
  readonly dist: string;
  readonly besideDist: string;
  readonly #root: string;
  readonly #appKey: string;
  readonly #isPage: boolean;

  constructor(root: string, manifest: AppManifest) {
    this.#root = root;
    this.#appKey = manifest.appKey;
    this.#isPage = isPage(manifest);
    this.dist = join(root, DIST);
    this.besideDist = join(root, BESIDE_DIST);
  }

  /** Where the build goes if no folder is named. */
  choose(): string {
    if (this.#isPage && this.isFree(this.dist)) return this.dist;
    const hasOwnPage = [this.#root, this.dist].some((folder) => existsSync(join(folder, 'index.html')));
    return hasOwnPage && this.isFree(this.besideDist) ? this.besideDist : this.dist;
  }

  /** Whether the app has been built in the folder before, or there is nothing in it to lose. */
  isFree(folder: string): boolean {
    return appBuiltIn(folder) === this.#appKey || this.otherFilesIn(folder).length === 0;
  }

  /** What emptying the folder would lose. */
  otherFilesIn(folder: string): string[] {
    const paths = pathsIn(folder).filter((path) => folder !== this.besideDist || path !== IGNORE_FILE);
    const inPublic = (path: string): string => join(this.#root, 'public', path);
    if (appBuiltIn(folder) === this.#appKey) {
      return paths.filter((path) => !this.#isBuilt(folder, path) && !existsSync(inPublic(path)));
    }
    // A build that failed has left only the copies from `public`.
    return paths.filter((path) => !isCopy(join(folder, path), inPublic(path)));
  }

  #isBuilt(folder: string, path: string): boolean {
    const file = join(folder, path);
    if (file === builtManifestIn(folder) || HASHED_NAME.test(path)) return true;
    return this.#isPage && (isHtml(path) || lstatSync(file).isDirectory());
  }

  /**
   * Follows each build in `dist-portico`. A pipeline that never builds the page expects the app in `dist`, so
   * that gets a copy while it is free.
   */
  finishBesideDist(force: boolean): void {
    const ignoreFile = join(this.besideDist, IGNORE_FILE);
    if (!existsSync(ignoreFile)) writeFileSync(ignoreFile, '*\n');
    if (!force && !this.isFree(this.dist)) return;
    if (this.otherFilesIn(this.dist).length === 0) {
      for (const path of pathsIn(this.dist)) rmSync(join(this.dist, path), { recursive: true, force: true });
    }
    // The folder itself may be a link, or be mounted, so it is filled and never replaced.
    for (const name of readdirSync(this.besideDist).filter((each) => each !== IGNORE_FILE)) {
      cpSync(join(this.besideDist, name), join(this.dist, name), { recursive: true });
    }
  }
}

/** The folder with the project's latest build. Of two copies it takes the one that holds nothing else. */
export function latestBuildIn(root: string): string {
  const [dist, besideDist] = [join(root, DIST), join(root, BESIDE_DIST)];
  if (!appBuiltIn(besideDist)) return dist;
  if (!appBuiltIn(dist)) return besideDist;
  const [inDist, beside] = [builtManifestIn(dist), builtManifestIn(besideDist)];
  if (isCopy(inDist, beside)) return besideDist;
  return statSync(inDist).mtimeMs > statSync(beside).mtimeMs ? dist : besideDist;
}
