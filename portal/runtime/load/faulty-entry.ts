// Downloaded when an entry has thrown as it was evaluated, or exports nothing.
import { AppError } from '../../../modules/app/errors.ts';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { ran } from './loader.ts';
import { refuseTakenTag } from './tag-owners.ts';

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
  const { entryPoint, credentials } = manifest.build;
  const problem = await wrongFormatOf(entryPoint, credentials).catch(() => {});
  if (problem) throw new AppError(manifest.appKey, 'load', `${entryPoint} ${problem}`, { cause: error });
}
