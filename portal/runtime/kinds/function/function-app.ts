import { AppError } from '../../../../modules/app/errors.ts';
import type { AppManifest } from '../../../../modules/app/manifest.ts';
import { lazyPart } from '../../../../modules/support/lazy-part.ts';
import type { EntryModule } from '../../load/loader.ts';
import { HostedElement } from './hosted-element.ts';
import { lifecycleAppOf } from './lifecycle-app.ts';
import type { LoadedApp } from '../../mount/kind.ts';
import { renderAppOf } from './render-app.ts';

const loadFusionHost = lazyPart('its host for Fusion apps', () => import('../fusion/fusion-host.ts'));

function whyNoApp(entry: EntryModule): string {
  if (entry.mount)
    return 'exports "mount", and must export "unmount" too. Each is a function, or a list of them.';
  const lack =
    entry.default === undefined
      ? 'has no default export'
      : 'has a default export that is not an element class';
  return (
    `${lack}. Export the element class as default, or "mount" and "unmount", or a render function. ` +
    'For a React component, export createReactApp(App). If the entry defines its own tag, set "tagName" in its manifest.'
  );
}

/** An app whose entry exports functions, for which the runtime makes the element. */
export async function functionAppOf(
  entry: EntryModule,
  manifest: AppManifest,
  dom: AppManifest['dom'],
): Promise<LoadedApp> {
  const host = manifest.fusion ? new (await loadFusionHost()).FusionHost() : undefined;
  const start = host ? renderAppOf(entry, host) : (lifecycleAppOf(entry) ?? renderAppOf(entry));
  if (!start) throw new AppError(manifest.appKey, 'load', `${manifest.build.entryPoint} ${whyNoApp(entry)}`);
  return {
    // A Fusion bundle's own `configure` is for the modules that it starts itself.
    configure: host
      ? (configurator) => host.configure(configurator)
      : (entry.configure as LoadedApp['configure']),
    createElement: (setting) => HostedElement.create(start, setting, dom),
  };
}
