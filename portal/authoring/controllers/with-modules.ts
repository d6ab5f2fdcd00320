import type { ReactiveControllerHost } from 'lit';
import type { AppModules } from '../../../modules/app/contract.ts';
import { modulesContext } from '../modules-context.ts';

export type ControllerHost = ReactiveControllerHost & HTMLElement;

/**
 * Runs `start` whenever the host is connected and has its modules, and what that returns when it
 * loses them. Call it last in a constructor: for a host that is connected already, it starts at once.
 */
export function withModules(host: ControllerHost, start: (modules: AppModules) => () => void): void {
  let current: AppModules | undefined;
  let stop: (() => void) | undefined;
  let leaveProvider: (() => void) | undefined;
  const use = (modules?: AppModules): void => {
    if (modules === current) return;
    current = modules;
    stop?.();
    stop = modules && start(modules);
    // A host that has left would render once more, without its modules.
    if (host.isConnected) host.requestUpdate();
  };
  const callback = (modules?: AppModules, unsubscribe?: () => void): void => {
    if (leaveProvider !== unsubscribe) leaveProvider?.();
    leaveProvider = unsubscribe;
    if (host.isConnected) use(modules);
  };
  host.addController({
    hostConnected(): void {
      const own = (host as { modules?: AppModules }).modules;
      // An element inside an app may have a "modules" property that means something else.
      if (own?.event) return use(own);
      const request = new Event('context-request', { bubbles: true, composed: true });
      host.dispatchEvent(
        Object.assign(request, { context: modulesContext, contextTarget: host, subscribe: true, callback }),
      );
    },
    hostDisconnected(): void {
      callback();
      use();
    },
  });
}
