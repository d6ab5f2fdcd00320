// What an instance offers to the apps inside it.
import type { AppModules } from '../../../modules/app/contract.ts';
import { AppError } from '../../../modules/app/errors.ts';
import { type AppManifest, requirementsOf } from '../../../modules/app/manifest.ts';
import type { AnyModule } from '../../../modules/core/types.ts';
import { SemanticVersion } from '../../../modules/support/semantic-version.ts';
import type { StandardConfigurator } from '../configurator.ts';

/** These hold one app's own data, so they never pass to another. */
const NOT_INHERITED = ['settings', 'bookmark', 'featureFlag'];

/** One of an instance's modules. */
export interface ProvidedModule {
  name: string;
  provider: unknown;
  /** The provider's, or else the module's. */
  version?: string;
  inherited?: boolean;
}

interface Definition extends AnyModule {
  inherited?: boolean;
}

/** The modules from which the runtime started each instance. One that somebody started by hand has none. */
const definitions = new WeakMap<AppModules, Definition[]>();

/** The optional modules of each instance that may still hold another account's data. Apps get none of these. */
export const withheld = new WeakMap<AppModules, Set<string>>();

export function noteModules(instance: AppModules, configurator: StandardConfigurator): void {
  definitions.set(instance, configurator.modules);
}

function versionOf(provider: unknown, module: AnyModule | undefined): string | undefined {
  try {
    return ((provider as Pick<AnyModule, 'version'> | undefined)?.version ?? module?.version)?.toString();
  } catch {
    // A provider parses its version only now, and it is not one.
    return undefined;
  }
}

export function modulesOf(instance: AppModules, except: string[] = []): ProvidedModule[] {
  return Object.entries(instance).flatMap(([name, provider]) => {
    if (except.includes(name) || withheld.get(instance)?.has(name)) return [];
    const definition = definitions.get(instance)?.find((module) => module.name === name);
    return { name, provider, version: versionOf(provider, definition), inherited: definition?.inherited };
  });
}

/**
 * Registers a stand-in for each of the parent's modules that the app has not registered itself. It gives the
 * parent's provider as it is, and an instance never disposes one of those.
 */
export function inherit(configurator: StandardConfigurator, parent: AppModules): void {
  const own = [...NOT_INHERITED, ...configurator.modules.map(({ name }) => name)];
  for (const { name, provider, version } of modulesOf(parent, own)) {
    configurator.addConfig<Definition>({
      module: { name, version, inherited: true, initialize: () => provider },
    });
  }
}

function satisfies(version: string | undefined, range: string): boolean {
  try {
    return range.trim() === '*' || new SemanticVersion(version ?? '').satisfies(range);
  } catch {
    return false;
  }
}

/** Refuses an app whose manifest requires what its parent does not have. */
export function checkRequirements(manifest: AppManifest, parent: AppModules): void {
  for (const [name, range] of requirementsOf(manifest)) {
    const found = modulesOf(parent).find((module) => module.name === name);
    if (found && satisfies(found.version, range)) continue;
    const problem = found
      ? `which has ${found.version ? `version ${found.version}` : 'no version'} here. Use a platform and an app that match`
      : 'which is not running here. Add it to the platform, or see why it failed';
    throw new AppError(
      manifest.appKey,
      'resolve',
      `it requires version ${range} of the module "${name}", ${problem}.`,
    );
  }
}
