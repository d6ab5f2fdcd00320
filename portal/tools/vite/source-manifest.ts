import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import {
  type AppManifest,
  manifestSchema,
  parseManifest,
  requirementsOf,
} from '../../../modules/app/manifest.ts';
import { validate } from '../../../modules/documents/validate.ts';
import { DocumentError, parseJsonDocument } from '../../../modules/documents/json-document.ts';
import { isRecord } from '../../../modules/support/is-record.ts';
import { SemanticVersion } from '../../../modules/support/semantic-version.ts';
import { VERSION } from '../../../modules/support/version.ts';
import { packagesFrom } from './packages.ts';

export const SOURCE_MANIFEST = 'app.manifest.json';
export const BUILT_MANIFEST = 'manifest.json';

export interface SourceManifest {
  /** As written, so that its relative URLs still resolve against wherever it is deployed. */
  manifest: AppManifest;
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
  const { $schema: _schema, ...manifest } = validate<AppManifest>(manifestSchema, content, {
    source: file,
    onWarning,
  });
  return { manifest: manifest as AppManifest, warnings };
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
  // A portal would refuse a faulty URL or range, so the build refuses it first.
  parseManifest(manifest, { source: file, baseUrl: 'https://portal.invalid/' });

  const fileOf = (path: string, field: string): string => {
    const found = resolve(dirname(file), path);
    if (statSync(found, { throwIfNoEntry: false })?.isFile()) return found;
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
  return {
    manifest,
    entry: fileOf(build.entryPoint, 'build.entryPoint'),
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
