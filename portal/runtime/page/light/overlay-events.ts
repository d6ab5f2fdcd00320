import { MODULES_KEY } from '../../../../modules/app/contract.ts';
import type { AppHostElement } from '../../mount/kind.ts';
import { claims } from './authors.ts';
import type { LightApp } from './light-app.ts';

/** An overlay's events never pass the app's frame. This gives its links and its requests for modules the same treatment. */
export function routeOverlayEvents(app: LightApp, element: AppHostElement): void {
  const signal = element.env?.signal;
  const overlayOf = (event: Event): EventTarget | undefined =>
    event.composedPath().find((node) => node !== app.standIns.html && claims.get(node)?.app === app);

  // The listener is added as a click sets out, so that none is left on an overlay that has gone.
  const onClick = (event: Event): void => {
    const overlay = overlayOf(event);
    if (overlay && element.modules) setTimeout(element.modules.navigation.interceptLinks(overlay));
  };
  const onRequest = (request: Event): void => {
    const { context, contextTarget, callback, subscribe } = request as Event & Record<string, unknown>;
    if (context !== MODULES_KEY || !overlayOf(request)) return;
    request.stopPropagation();
    app.site.frame.dispatchEvent(
      Object.assign(new Event(request.type), { context, contextTarget, callback, subscribe }),
    );
  };
  addEventListener('click', onClick, { capture: true, signal });
  document.documentElement.addEventListener('context-request', onRequest, { signal });
}
