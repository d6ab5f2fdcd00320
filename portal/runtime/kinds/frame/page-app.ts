// Downloaded for the first app whose entry is a page.
import { frameSettingsOf } from '../../../../modules/app/frame-settings.ts';
import { namesContext, placeholderFault } from '../../../../modules/app/page-address.ts';
import type { AppSetting, LoadedApp, Site } from '../../mount/kind.ts';
import { resetOnContextChange } from '../../page/context-reset.ts';
import { FrameView } from './frame-view.ts';
import { PageElement, type PageView } from './page-element.ts';
import { TabView } from './tab-view.ts';

/** A browser would show an empty frame, and give no reason. */
function refuseMixedContent({ protocol, hostname, origin }: URL): void {
  const isLocal = /^(127\.[\d.]+|\[::1\]|(.+\.)?localhost)$/.test(hostname);
  if (location.protocol !== 'https:' || protocol === 'https:' || isLocal) return;
  throw new Error(`an https page cannot frame ${origin}. Serve it over https, or set "dom" to "tab".`);
}

function viewFor({ manifest, parent }: Site): (setting: AppSetting) => PageView {
  const { appKey, build } = manifest;
  const fault = placeholderFault(build.entryPoint);
  if (fault) throw new Error(`"build.entryPoint" ${fault}`);
  if (manifest.dom === 'tab') return (setting) => new TabView(setting);

  refuseMixedContent(new URL(build.entryPoint));
  const settings = frameSettingsOf(manifest, {
    source: `The manifest of "${appKey}"`,
    onWarning: (error) => parent.app.report({ level: 'warning', phase: 'load', appKey, error }),
  });
  return (setting) => new FrameView(setting, settings);
}

export function loadPageApp(site: Site): LoadedApp {
  const { manifest, frame } = site;
  const createView = viewFor(site);
  return {
    createElement: (setting) => PageElement.create(setting, createView(setting)),
    // A frame brings nothing to the page around it.
    placement: { connect: (_element, append) => append(frame), setHidden() {}, remove() {} },
    onConfigured(modules, remount): void {
      // The route that the user has reached belongs to the context that was in the address.
      if (manifest.resetOnContextChange === true || namesContext(manifest.build.entryPoint)) {
        resetOnContextChange(modules, frame.parentNode as Node, remount);
      }
    },
  };
}
