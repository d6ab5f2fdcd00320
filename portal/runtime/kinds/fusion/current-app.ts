import { BehaviorSubject, catchError, concatWith, defer, EMPTY, from, ignoreElements, map, of } from 'rxjs';
import { openApp } from '../../../../modules/app/open-app.ts';
import type { AppEnv, AppModules } from '../../../../modules/app/contract.ts';
import { type AppSettings, settingsOf } from '../../../../modules/settings/provider.ts';

const ACTIONS: Record<string, string[]> = { loading: ['fetch_settings'], saving: ['update_settings'] };

function currentAppOf(modules: AppModules, { manifest, config }: AppEnv): object {
  const settings = settingsOf(modules);
  const loaded$ = defer(() => settings.getSettings());
  // Fusion's hook asks for this at each render, and would render again for each completion.
  const config$ = new BehaviorSubject(config).asObservable();
  return {
    appKey: manifest.appKey,
    manifest,
    config,
    config$,
    getConfig: () => config$,
    getConfigAsync: async () => config,
    getManifest: () => of(manifest),
    getManifestAsync: async () => manifest,
    // The hooks show the app's defaults until this emits. The store itself reports a failure to load.
    settings$: loaded$.pipe(
      ignoreElements(),
      catchError(() => EMPTY),
      concatWith(settings.settings$),
    ),
    status$: settings.status$.pipe(map((status) => new Set(ACTIONS[status]))),
    getSettings: () => loaded$,
    getSettingsAsync: () => settings.getSettings(),
    updateSetting: (key: string, value: unknown) => from(settings.updateSetting(key, value)),
    updateSettingAsync: (key: string, value: unknown) => settings.updateSetting(key, value),
    updateSettings: (all: AppSettings) => from(settings.updateSettings(all)),
    updateSettingsAsync: (all: AppSettings) => settings.updateSettings(all),
  };
}

/** `fusion.modules.app`. To each app, the current one is itself. */
export function appModuleFor(modules: AppModules, env: AppEnv): object {
  const current = currentAppOf(modules, env);
  return {
    current,
    current$: new BehaviorSubject(current).asObservable(),
    setCurrentApp: (appKey: string) => openApp(modules, appKey),
    clearCurrentApp: () => openApp(modules, undefined),
  };
}
