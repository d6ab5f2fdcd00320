import type { AppModules } from '../app/contract.ts';
import { type AppScope, SCOPE } from '../app/scope.ts';
import type { IModuleProvider } from '../core/provider.ts';
import type { ModuleInitializerArgs } from '../core/types.ts';
import { TENURE, type Tenure, tenureOf } from '../support/tenure.ts';

const ROOT_MODULES = ['app', 'auth', 'context', 'event', 'navigation', 'serviceDiscovery'];

export function scopeOf({ app }: Pick<AppModules, 'app'>): AppScope {
  const scope = SCOPE.get(app);
  if (scope) return scope;
  throw new Error('This portal is too old to keep settings, saved views or flags. Upgrade its Portico.');
}

const appTenures = new WeakMap<AppScope, Tenure>();

/**
 * The tenure that an app started in. The portal has none of its own. `auth` is the app's, which knows it even after
 * the app's end. Under an earlier release's root it does not, and the tenure of the first call counts.
 */
export function tenureOfApp(scope: AppScope, auth?: AppModules['auth']): Tenure | undefined {
  if (scope.env && !appTenures.has(scope)) {
    const own = TENURE.get(auth)?.();
    appTenures.set(scope, own?.ended ? own : tenureOf(scope.root.auth));
  }
  return appTenures.get(scope);
}

/** The scope of an instance that is starting. */
export async function findScope({
  ref,
  hasModule,
  requireInstance,
}: ModuleInitializerArgs): Promise<AppScope> {
  const app = await requireInstance('app');
  // The root gets its scope when it has started, which is too late for a module of the root itself.
  if (!ref?.app) {
    const root = await Promise.all(ROOT_MODULES.map(async (name) => [name, await requireInstance(name)]));
    if (!SCOPE.get(app)) SCOPE.set(app, { root: Object.fromEntries(root) });
  }
  const scope = scopeOf({ app });
  tenureOfApp(scope, hasModule('auth') ? await requireInstance('auth') : ref?.auth);
  return scope;
}

/** Whose values they are. No app's key can begin with a tilde. */
export const ownerOf = ({ env }: AppScope): string => env?.manifest.appKey ?? '~portal';

/**
 * Gives a function that makes a provider for an instance when it is first asked, and ends it with the app.
 * A provider only looks on at the tree's data, so a hook or controller needs no module to be enabled.
 */
export function onDemand<T extends IModuleProvider>(
  create: (scope: AppScope, modules: AppModules) => T,
): (modules: AppModules) => T {
  const providers = new WeakMap<AppModules, T>();
  return (modules) => {
    const known = providers.get(modules);
    if (known) return known;
    const scope = scopeOf(modules);
    tenureOfApp(scope, modules.auth);
    const provider = create(scope, modules);
    providers.set(modules, provider);
    if (scope.env?.signal.aborted) provider.dispose();
    else scope.env?.signal.addEventListener('abort', () => provider.dispose());
    return provider;
  };
}
