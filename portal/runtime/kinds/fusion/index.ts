import { lazyPart } from '../../../../modules/support/lazy-part.ts';
import { type ModuleKind, moduleKind } from '../module-kind.ts';

const loadFusionApps = lazyPart('its host for Fusion apps', () => import('./fusion-app.ts'));

/** A bundle that is built on Fusion Framework's packages. Its render function is called through a host. */
export const fusionKind: ModuleKind = moduleKind(async (entry, manifest) =>
  (await loadFusionApps()).fusionAppOf(entry, manifest),
);
