import type { ReactiveControllerHost } from 'lit';
import type { AppModules } from '../../../modules/app/contract.ts';
import { modulesContext } from '../modules-context.ts';

export type ControllerHost = ReactiveControllerHost & HTMLElement;

/**
 * Runs `start` whenever the host is connected and has its modules. The function that `start` returns runs when the
 * host loses them. Call this last in a constructor: for a host that is connected already, it starts at once.
 */
export function withModules(host: ControllerHost, start: (modules: AppModules) => () => void): void {
  let current: AppModules | undefined;
  let stop: (() => void) | undefined;
  let leaveProvider: (() => void) | undefined;
  const setModules = (modules: AppModules | undefined): void => {
    if (modules === current) return;
    current = modules;
    stop?.();
    stop = modules && start(modules);
    // A disconnected host has no modules, so it must not be asked to render.
    if (host.isConnected) host.requestUpdate();
  };
  const onProvided = (modules?: AppModules, unsubscribe?: () => void): void => {
    if (leaveProvider !== unsubscribe) leaveProvider?.();
    leaveProvider = unsubscribe;
    if (host.isConnected) setModules(modules);
  };
  const ask = (): void => {
    const request = new Event('context-request', { bubbles: true, composed: true });
    const fields = { context: modulesContext, contextTarget: host, subscribe: true, callback: onProvided };
    if (!leaveProvider) host.dispatchEvent(Object.assign(request, fields));
  };
  host.addController({
    hostConnected(): void {
      const own = (host as { modules?: AppModules }).modules;
      // An element inside an app may have a "modules" property that means something else.
      if (own?.event) return setModules(own);
      // A root that is defined later may be the first one around the host.
      document.addEventListener('context-provider', ask, true);
      ask();
    },
    hostDisconnected(): void {
      document.removeEventListener('context-provider', ask, true);
      onProvided(undefined);
      setModules(undefined);
    },
  });
}
