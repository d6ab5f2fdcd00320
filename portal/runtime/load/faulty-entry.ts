// Downloaded when an entry has thrown as it was evaluated, exports nothing, or names a tag that is taken.
import { AppError } from '../../../modules/app/errors.ts';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { EntryThrewError, ran } from './loader.ts';
import { tagOwners } from './tag-owners.ts';

const HAS_EXPORTS = /(^|[\s;}])export\s*(\{|\*|(default|const|let|var|function|class|async)\b)/;

/** In order, since a UMD bundle has the marks of the two formats after it. */
const FORMATS: [name: string, mark: RegExp][] = [
  ['a SystemJS', /\bSystem\.register\(/],
  ['a UMD', /\bdefine\.amd\b/],
  ['an AMD', /^\s*define\(/m],
  ['a CommonJS', /\bmodule\.exports\b|(?<![\w.])exports[.,[]/],
];

/** If an entry was not built as an ES module, says so. The text follows the entry's URL in a message. */
async function wrongFormatOf(url: string, credentials?: RequestCredentials): Promise<string | undefined> {
  const source = await (await fetch(url, { credentials })).text();
  const [format] = FORMATS.find(([, mark]) => mark.test(source)) ?? [];
  if (!format || HAS_EXPORTS.test(source)) return undefined;
  return (
    `is ${format} bundle, and an entry must be an ES module. Build it as one: in webpack, set ` +
    '"output.library.type" to "module" and "experiments.outputModule" to true; in Rollup, set "format" to "es".'
  );
}

/** A page defines a tag once, so a build whose tag another holds would fail, or run the other's code. */
export function refuseTakenTag({ appKey, tagName, build }: AppManifest, cause?: unknown): void {
  const owner = tagOwners.get(tagName);
  if (!owner) return;
  const updated = owner.appKey === appKey && owner.build.version !== build.version;
  if (!updated && owner.build.entryPoint === build.entryPoint) return;
  const own = owner.appKey === appKey;
  const remedy = own
    ? 'Reload the page.'
    : 'Export the element class as default, and let the runtime define it.';
  const problem = `<${tagName}> belongs to "${owner.appKey}" ${owner.build.version} on this page. ${remedy}`;
  throw new AppError(appKey, 'load', problem, { cause, reason: own ? 'needs-reload' : 'failed' });
}

function explainClash(manifest: AppManifest, cause: DOMException): AppError {
  refuseTakenTag(manifest, cause);
  const own = ran.has(manifest.appKey);
  const remedy = own
    ? 'An earlier build of this app may own that tag. Reload the page.'
    : 'The page already has that tag. Rename it, or export the element class as default and leave it undefined.';
  const problem = `${manifest.build.entryPoint} threw: ${cause.message.replace(/\.?$/, '.')} ${remedy}`;
  return new AppError(manifest.appKey, 'load', problem, { cause, reason: own ? 'needs-reload' : 'failed' });
}

/** Throws a better error than this one, if the entry defines a tag that is taken, or is not an ES module at all. */
export async function blameEntry(error: Error, manifest: AppManifest): Promise<void> {
  const { cause } = error;
  if (cause instanceof DOMException && cause.name === 'NotSupportedError')
    throw explainClash(manifest, cause);
  // A bundle of another format trips over a name that a module lacks, such as `exports`.
  const hasTripped = cause instanceof ReferenceError || cause instanceof TypeError;
  if (error instanceof EntryThrewError && !hasTripped) return;
  const { entryPoint, credentials } = manifest.build;
  const problem = await wrongFormatOf(entryPoint, credentials).catch(() => {});
  if (problem) throw new AppError(manifest.appKey, 'load', `${entryPoint} ${problem}`, { cause: error });
}
