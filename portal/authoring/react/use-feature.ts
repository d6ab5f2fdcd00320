import { useCallback, useState } from 'react';
import { flagsOf, toggleFor } from '../../../modules/feature-flag/declared.ts';
import type { FeatureFlags, IFeatureFlag } from '../../../modules/feature-flag/types.ts';
import { TENURE } from '../../../modules/support/tenure.ts';
import { useAppModules } from './app-context.ts';
import { useWatched } from './use-watched.ts';

/** What `useFeature` gives. */
export interface Feature<TValue = unknown> {
  /** Absent if neither the app nor the portal has declared it. */
  feature?: IFeatureFlag<TValue>;
  /** With no argument, switches it over. */
  toggleFeature: (enabled?: boolean) => void;
  /** Why the last toggle failed. */
  error?: unknown;
}

/**
 * A flag that the app has declared with `enableFeatureFlag`.
 *
 * @example
 * const { feature } = useFeature('new-table');
 * return feature?.enabled ? <NewTable /> : <Table />;
 */
export function useFeature<TValue = unknown>(key: string): Feature<TValue> {
  const modules = useAppModules();
  const provider = flagsOf(modules);
  const tenure = TENURE.get(modules.auth)?.();
  if (!provider) throw new Error(`There is no flag "${key}". Declare it with enableFeatureFlag().`);
  useWatched<'features', FeatureFlags>(provider, 'features');
  const [error, setError] = useState<unknown>();
  const toggleFeature = useCallback(
    (wanted?: boolean) => {
      // As an event handler, it is passed the event.
      const enabled = typeof wanted === 'boolean' ? wanted : !provider.getFeature(key)?.enabled;
      toggleFor(tenure, provider, [{ key, enabled }]).then(() => setError(undefined), setError);
    },
    [provider, key, tenure],
  );
  return { feature: provider.getFeature<TValue>(key), toggleFeature, error };
}
