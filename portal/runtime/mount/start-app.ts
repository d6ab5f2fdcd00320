import type { AppEnv, AppModuleInitiator, AppModules } from '../../../modules/app/contract.ts';
import { contextTypesOf } from '../../../modules/app/manifest.ts';
import { enableApps } from '../../../modules/app/module.ts';
import { abortable } from '../../../modules/support/async.ts';
import { authModule } from '../../../modules/auth/index.ts';
import { TENURE, tenureOf } from '../../../modules/support/tenure.ts';
import { navigationModule } from '../../../modules/navigation/index.ts';
import { StandardConfigurator } from '../configurator.ts';
import { followAccount } from './account-hooks.ts';
import { endWithAccount } from './end-with-account.ts';
import { inherit, noteModules } from './provided-modules.ts';
import { StartProgress } from './start-progress.ts';

interface AppStart {
  parent: AppModules;
  env: AppEnv;
  /** Whether the app routes through its parent's history, or in memory. */
  routed: boolean;
  configure?: AppModuleInitiator;
  /** What the app added as it rendered. */
  configureLate?: AppModuleInitiator;
  onError: (error: unknown) => void;
  /** Gets the means to see which modules the start is waiting for. */
  onProgress?: (progress: StartProgress) => void;
}

/** Starts an app's child instance. Aborting `env.signal` abandons the start. */
export async function startApp({
  parent,
  env,
  routed,
  configure,
  configureLate,
  onError,
  onProgress,
}: AppStart): Promise<AppModules> {
  const configurator = Object.assign(new StandardConfigurator(onError), { manifest: env.manifest });
  // The app ends with its account, and nothing that it does as it ends may count as the next one's.
  const tenure = tenureOf(parent.auth);
  configurator.addConfig({ module: authModule, configure: (auth) => TENURE.set(auth, () => tenure) });
  configurator.addConfig({
    module: navigationModule,
    configure(navigation): void {
      navigation.setBasename(env.basename);
      navigation.setHistory(routed ? 'parent' : 'memory');
    },
  });
  enableApps(configurator, (app) => Object.assign(app, { env }));
  configurator.configureHttp((http) => {
    for (const [name, { url, scopes }] of Object.entries(env.config.endpoints)) {
      http.configureEndpoint(name, { baseUri: url, defaultScopes: scopes });
    }
  });
  const types = contextTypesOf(env.manifest);
  if (types) configurator.configureContext((context) => context.setContextType(types));
  for (const initiator of [...parent.app.initiators, configure, configureLate]) {
    if (initiator) await abortable(initiator(configurator, { env, fusion: { modules: parent } }), env.signal);
  }
  inherit(configurator, parent);
  const monitor = new StartProgress(configurator);
  onProgress?.(monitor);
  const { account } = parent.auth;
  const modules: AppModules = await configurator.initialize(parent, { signal: env.signal, monitor });
  endWithAccount(modules, tenure, env.signal);
  noteModules(modules, configurator);
  followAccount(modules, configurator, account);
  return modules;
}
