import { useCallback, useEffect } from 'react';
import {
  type AppSettings,
  type SettingsProvider,
  type SettingUpdate,
  settingsOf,
} from '../../../modules/settings/provider.ts';
import { useAppModules } from './app-context.ts';
import { useLatest, useWatched } from './use-watched.ts';

/** Callbacks with which a component can show that its settings are loading, are being saved, or have failed. */
export interface AppSettingsHooks {
  onLoading?: (loading: boolean) => void;
  onUpdating?: (updating: boolean) => void;
  /** A change that this hook made has been stored. */
  onUpdated?: () => void;
  /** `null` when a new change begins, and when the failure has passed. */
  onError?: (error: Error | null) => void;
}

type Save = (write: (provider: SettingsProvider) => Promise<unknown>) => void;

function useSettings(hooks: AppSettingsHooks | undefined): [AppSettings, Save] {
  const provider = settingsOf(useAppModules());
  const settings = useWatched<'settings', AppSettings>(provider, 'settings');
  const latest = useLatest(hooks);
  useEffect(() => {
    const subscription = provider.status$.subscribe((status) => {
      latest.current?.onLoading?.(status === 'loading');
      latest.current?.onUpdating?.(status === 'saving');
      latest.current?.onError?.(provider.error ?? null);
    });
    return () => subscription.unsubscribe();
  }, [provider, latest]);
  const save = useCallback<Save>(
    (write) =>
      void write(provider).then(
        () => latest.current?.onUpdated?.(),
        (error: Error) => (latest.current?.onError ?? console.error)(error),
      ),
    [provider, latest],
  );
  return [settings, save];
}

/**
 * One of the app's settings, kept for this account. It is `defaultValue` until it has loaded, and while unset.
 *
 * @example
 * const [pageSize, setPageSize] = useAppSetting('pageSize', 25);
 */
export function useAppSetting<T>(
  key: string,
  defaultValue: T,
  hooks?: AppSettingsHooks,
): [T, (update: SettingUpdate<T>) => void];
/**
 * One of the app's settings, kept for this account. Without a default, it is `undefined` until it has loaded,
 * and while unset.
 *
 * @example
 * const [sortBy, setSortBy] = useAppSetting<string>('sortBy');
 */
export function useAppSetting<T = unknown>(
  key: string,
  defaultValue?: T,
  hooks?: AppSettingsHooks,
): [T | undefined, (update: SettingUpdate<T | undefined>) => void];
export function useAppSetting(
  key: string,
  defaultValue?: unknown,
  hooks?: AppSettingsHooks,
): [unknown, (update: unknown) => void] {
  const [settings, save] = useSettings(hooks);
  const fallback = useLatest(defaultValue);
  const set = useCallback(
    (update: unknown) =>
      save((provider) =>
        provider.updateSetting(
          key,
          typeof update === 'function' ? (present = fallback.current) => update(present) : update,
        ),
      ),
    [save, key, fallback],
  );
  return [Object.hasOwn(settings, key) ? settings[key] : defaultValue, set];
}

/**
 * All of the app's settings. They are `defaultValue` until they have loaded, and while there are none.
 *
 * @example
 * const [settings, setSettings] = useAppSettings({ dense: false });
 * setSettings((present) => ({ ...present, dense: true }));
 */
export function useAppSettings<T extends object = AppSettings>(
  defaultValue?: T,
  hooks?: AppSettingsHooks,
): [T, (update: SettingUpdate<T>) => void] {
  const [settings, save] = useSettings(hooks);
  const fallback = useLatest(defaultValue);
  const set = useCallback(
    (update: SettingUpdate<T>) =>
      save((provider) =>
        provider.updateSettings<T>(
          typeof update === 'function' ? (present) => update(orDefault(present, fallback.current)) : update,
        ),
      ),
    [save, fallback],
  );
  return [orDefault(settings as T, defaultValue), set];
}

function orDefault<T extends object>(settings: T, defaultValue: T | undefined): T {
  return Object.keys(settings).length > 0 ? settings : (defaultValue ?? settings);
}
