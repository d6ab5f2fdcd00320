import { SemanticVersion } from '../support/semantic-version.ts';
import { VERSION } from '../support/version.ts';

/** Every version that has been released. A new one adds the one before it here. */
const VERSIONS = ['0.1.0', VERSION];

/** A release runs the apps of all earlier ones. So a manifest's `build.runtime` is met if it accepts any of them. */
export function meetsRuntime(range: string | undefined): boolean {
  return !range || VERSIONS.some((version) => new SemanticVersion(version).satisfies(range));
}
