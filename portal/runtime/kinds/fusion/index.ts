import { lazyPart } from '../../../../modules/support/lazy-part.ts';
import { loadFunctionApps } from '../function/index.ts';
import { type ModuleKind, moduleKind } from '../module-kind.ts';

const loadHost = lazyPart('its host for Fusion apps', () => import('./fusion-host.ts'));

/** A bundle that is built on Fusion Framework's packages. Its render function is called through a host. */
export const fusionKind: ModuleKind = moduleKind(async (entry, manifest) => {
  const [{ functionAppOf }, { FusionHost }] = await Promise.all([loadFunctionApps(), loadHost()]);
  const host = new FusionHost();
  // The bundle's own `configure` is for the modules that it starts itself.
  return {
    ...functionAppOf(entry, manifest, host),
    configure: (configurator) => host.configure(configurator),
  };
});
