import { lazyPart } from '../../../../modules/support/lazy-part.ts';
import { type ModuleKind, moduleKind } from '../module-kind.ts';

export const loadFunctionApps = lazyPart('its support for such apps', () => import('./function-app.ts'));

/** An entry with single-spa's lifecycle functions, or with a render function. */
export const functionKind: ModuleKind = moduleKind(async (entry, manifest) =>
  (await loadFunctionApps()).functionAppOf(entry, manifest),
);
