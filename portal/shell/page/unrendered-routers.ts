import type { Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import type { AppHostElement } from '../../runtime/mount/kind.ts';
import type { Mount } from '../../runtime/mount/mount.ts';
import type { PageApps } from '../../runtime/page/page-apps.ts';
import { assignedBy } from '../../runtime/page/page-globals.ts';

/** A mount is ready when its render function returns, and React renders in a later task. */
function whenRendered({ frame, modules }: Mount, then: () => void): void {
  const elements = [...frame.querySelectorAll('*'), ...document.querySelectorAll('[data-portico-content]')];
  const element = elements.find((each) => (each as AppHostElement).modules === modules);
  // In a shadow root, a render function gets the only child to render in.
  const container = element?.shadowRoot
    ? element.shadowRoot.querySelector(':host > div:only-child')
    : element;
  if (!container || container.hasChildNodes()) return then();
  new MutationObserver((_records, observer) => {
    observer.disconnect();
    then();
  }).observe(container, { childList: true });
}

/**
 * TanStack Router does not act on `popstate` while it is not rendered, so one that is made once would show its last
 * page at the next mount. It patches `replaceState` to hear of others' writes, and is told that way once it shows.
 */
export function remindRouters({ app }: AppModules, apps: PageApps): Subscription {
  /** Taken before the app renders, since a router that is made at this mount needs no reminder. */
  let earlierPatch: unknown;
  return app.instances$.subscribe(() => {
    const mount = apps.mountOf(apps.shown);
    const patch = earlierPatch as History['replaceState'] | undefined;
    earlierPatch = mount?.state === 'loading' ? assignedBy(apps.shown, 'replaceState') : undefined;
    if (patch && mount?.state === 'ready')
      whenRendered(mount as Mount, () => patch.call(history, history.state, ''));
  });
}
