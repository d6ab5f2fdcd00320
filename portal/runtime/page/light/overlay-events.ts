import { type AppModules, MODULES_KEY } from '../../../../modules/app/contract.ts';
import type { LightApp } from './light-app.ts';
import { claimOn } from './overlays.ts';

type ContextRequest = Event &
  Partial<Record<'context' | 'contextTarget' | 'callback' | 'subscribe', unknown>>;

/**
 * An overlay's events never pass the app's frame. This gives its links and its requests for modules the same
 * treatment. The listeners are added as an event sets out, so none is left on an overlay that has gone.
 */
export function routeOverlayEvents(
  app: LightApp,
  navigationOf: () => AppModules['navigation'],
  signal: AbortSignal,
): void {
  const onWayTo = (type: string, listen: (overlay: Element) => () => void): void => {
    const onStart = (event: Event): void => {
      const overlay = event.composedPath().find((node) => claimOn(node as Element)?.app === app);
      if (overlay) setTimeout(listen(overlay as Element));
    };
    addEventListener(type, onStart, { capture: true, signal });
  };

  onWayTo('click', (overlay) => navigationOf().interceptLinks(overlay));

  const askFrame = (request: ContextRequest): void => {
    if (request.context !== MODULES_KEY) return;
    request.stopPropagation();
    const { type, context, contextTarget, callback, subscribe } = request;
    app.site.frame.dispatchEvent(
      Object.assign(new Event(type), { context, contextTarget, callback, subscribe }),
    );
  };
  onWayTo('context-request', (overlay) => {
    overlay.addEventListener('context-request', askFrame);
    return () => overlay.removeEventListener('context-request', askFrame);
  });
}
