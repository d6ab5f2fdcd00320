import type { AppManifest } from '../../../../modules/app/manifest.ts';
import type { EntryModule } from '../../load/loader.ts';
import type { App } from '../../mount/kind.ts';
import { loadFunctionApps } from '../function/index.ts';
import { FusionHost } from './fusion-host.ts';

export async function fusionAppOf(entry: EntryModule, manifest: AppManifest): Promise<App> {
  const host = new FusionHost();
  const { functionAppOf } = await loadFunctionApps();
  // The bundle's own `configure` is for the modules that it starts itself.
  return {
    ...functionAppOf(entry, manifest, host),
    configure: (configurator) => host.configure(configurator),
  };
}
