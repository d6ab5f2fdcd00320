import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import {
  type AppManifest,
  isPage,
  manifestSchema,
  pageManifestSchema,
  parseManifest,
  requirementsOf,
} from '../../../modules/app/manifest.ts';
import { validate } from '../../../modules/documents/validate.ts';
import { DocumentError, parseJsonDocument } from '../../../modules/documents/json-document.ts';
import { isRecord } from '../../../modules/support/is-record.ts';
import { SemanticVersion } from '../../../modules/support/semantic-version.ts';
import { VERSION } from '../../../modules/support/version.ts';
import { isHtml } from '../releases/content-types.ts';
import { checkPageManifest, isSite, withIndex } from '../releases/page-manifest.ts';
import { FOLDER, pathOf } from '../releases/urls.ts';
import { packagesFrom } from './packages.ts';

export const SOURCE_MANIFEST = 'app.manifest.json';
export const BUILT_MANIFEST = 'manifest.json';
/** Its name in a build that has another `manifest.json`, such as a web app's. */
export const SPARE_MANIFEST = 'portico-manifest.json';

export const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** The file that holds a built folder's manifest, if it has one. */
export const builtManifestIn = (folder: string): string =>
  join(folder, isFile(join(folder, SPARE_MANIFEST)) ? SPARE_MANIFEST : BUILT_MANIFEST);

export interface SourceManifest {
  /** As written, so that its relative URLs still resolve against wherever it is deployed. */
  manifest: AppManifest;
  /** The entry's file. For a site on a server of its own it is the project's `index.html`, which need not exist. */
  entry: string;
  /** The icon's file, unless the icon is a URL. */
  icon?: string;
  warnings: string[];
}

/** The content of a manifest's file, not yet validated. Its version defaults to that of the nearest package. */
export function readManifestContent(file: string): unknown {
  const content = parseJsonDocument(readFileSync(file), file);
  if (isRecord(content) && isRecord(content.build)) {
    const [project] = packagesFrom(dirname(file));
    content.build.version ??= project?.version;
  }
  return content;
}

/** Checks the form of a manifest, and leaves its URLs as they were written. */
export function validateManifest(
  content: unknown,
  file: string,
): Pick<SourceManifest, 'manifest' | 'warnings'> {
  const warnings: string[] = [];
  const onWarning = ({ message }: Error): void => void warnings.push(message);
  const origin = { source: file, baseUrl: FOLDER };
  const schema = isPage(Object(content)) ? pageManifestSchema : manifestSchema;
  const { $schema: _schema, ...rest } = validate<AppManifest>(schema, content, { ...origin, onWarning });
  const manifest = rest as AppManifest;
  // A portal would refuse a faulty URL or range, so the commands refuse it first.
  const parsed = parseManifest(manifest, origin);
  if (isPage(parsed)) checkPageManifest(parsed, { ...origin, onWarning });
  manifest.build.version = parsed.build.version;
  return { manifest, warnings };
}

/** The page that an entry opens. One that names no file, such as `sites/{context.id}`, is a route of `index.html`. */
function pageOf(manifest: AppManifest): string {
  const path = pathOf(withIndex(manifest.build.entryPoint));
  return isSite(manifest) || path.includes('{') || !extname(path) ? 'index.html' : path;
}

/** Reads the manifest that an author keeps beside the source. */
export function readSourceManifest(file: string): SourceManifest {
  if (!existsSync(file)) {
    throw new DocumentError(
      file,
      'does not exist. Run this in an app\'s folder, or make one with "portico create".',
    );
  }
  const { manifest, warnings } = validateManifest(readManifestContent(file), file);

  const fileOf = (path: string, field: string): string => {
    const found = resolve(dirname(file), path);
    if (isFile(found)) return found;
    throw new DocumentError(file, `"${field}" should name a file beside it, but there is no ${found}.`);
  };
  const { build, icon } = manifest;
  // The app may use anything that this version offers, unless its author says that an earlier one will do.
  build.runtime ??= `>=${VERSION}`;
  const isNewer = requirementsOf(manifest).length > 0 || manifest.resetOnContextChange === true;
  if (isNewer && new SemanticVersion('0.1.0').satisfies(build.runtime)) {
    warnings.push(
      `${file}: "build.runtime" lets Portico 0.1.0 run the app, which ignores "requires" and ` +
        '"resetOnContextChange". Remove "build.runtime", and such a portal refuses the app instead.',
    );
  }
  const entry = isPage(manifest) ? pageOf(manifest) : build.entryPoint;
  if (isPage(manifest) && !isHtml(entry)) {
    throw new DocumentError(
      file,
      `With "dom": "${manifest.dom}", "build.entryPoint" should be a page such as "index.html", but is "${build.entryPoint}".`,
    );
  }
  return {
    manifest,
    entry: isSite(manifest) ? resolve(dirname(file), entry) : fileOf(entry, 'build.entryPoint'),
    icon: icon && !/^(\/|https?:|data:)/i.test(icon) ? fileOf(icon, 'icon') : undefined,
    warnings,
  };
}

/** A faulty manifest does not stop the development server. The page reports it until it is mended. */
export function manifestIfValid(file: string): SourceManifest | undefined {
  try {
    return readSourceManifest(file);
  } catch {
    return undefined;
  }
}
