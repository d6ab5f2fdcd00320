import type { AppModules } from '../app/contract.ts';
import { SCOPE } from '../app/scope.ts';
import { slot } from '../support/copies.ts';
import type { Tenure } from '../support/tenure.ts';
import type { FeatureToggle, IFeatureFlagProvider } from './types.ts';

export interface DeclaredFlags extends IFeatureFlagProvider {
  /** Stores choices for an account that has left. Portico 0.1.0 lacks it. */
  toggleLate?(toggles: readonly FeatureToggle[], tenure: Tenure): Promise<void>;
}

/** On the scope of an app, or of the portal, that has declared flags. The account menu lists what it finds there. */
export const FLAGS = /* @__PURE__ */ slot<DeclaredFlags | undefined>('feature-flag.provider', 1);

/** The flags of the app that has these modules, or else the portal's. */
export function flagsOf({ app }: Partial<Pick<AppModules, 'app'>>): IFeatureFlagProvider | undefined {
  const scope = SCOPE.get(app);
  return FLAGS.get(scope) ?? FLAGS.get(SCOPE.get(scope?.root.app));
}

/** Toggles flags for an app. They may be the portal's, which has gone on to the next account if the app's has left. */
export async function toggleFor(
  tenure: Tenure | undefined,
  flags: DeclaredFlags,
  toggles: readonly FeatureToggle[],
): Promise<void> {
  if (!tenure?.ended) return flags.toggleFeatures(toggles);
  if (!flags.toggleLate) throw tenure.reason;
  return flags.toggleLate(toggles, tenure);
}
