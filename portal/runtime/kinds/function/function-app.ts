import { AppError } from '../../../../modules/app/errors.ts';
import type { AppManifest } from '../../../../modules/app/manifest.ts';
import type { EntryModule } from '../../load/loader.ts';
import type { App } from '../../mount/kind.ts';
import { HostedElement } from './hosted-element.ts';
import { lifecycleAppOf } from './lifecycle-app.ts';
import { renderAppOf, type RenderHost } from './render-app.ts';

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
export function functionAppOf(entry: EntryModule, manifest: AppManifest, host?: RenderHost): App {
  const start = host ? renderAppOf(entry, host) : (lifecycleAppOf(entry) ?? renderAppOf(entry));
  if (!start) throw new AppError(manifest.appKey, 'load', `${manifest.build.entryPoint} ${whyNoApp(entry)}`);
  return {
    configure: entry.configure as App['configure'],
    createElement: (setting) => HostedElement.create(start, setting, manifest.dom ?? 'light'),
  };
}
