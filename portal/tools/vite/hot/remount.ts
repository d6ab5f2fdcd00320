import type { AppModules } from '../../../../modules/app/contract.ts';
import type { AppInstance } from '../../../../modules/app/instances.ts';
import { inMicrotask } from '../../../../modules/support/async.ts';
import { ModulesConsumer } from '../../../runtime/dom/modules-protocol.ts';
import { outletsIn } from '../../../runtime/outlet/find-outlets.ts';
import type { AppOutlet } from '../../../runtime/outlet/outlet.ts';

/** The portal keeps the context and a route in the URL. A route in memory ends with the app, so this restores it. */
function restart(outlet: AppOutlet): void {
  const route = outlet.basename === null ? outlet.modules?.navigation.path : undefined;
  outlet.retry();
  if (!route) return;
  outlet.addEventListener('statechange', () => void outlet.modules?.navigation.replace(route), {
    once: true,
  });
}

function appModuleAround(outlet: AppOutlet): AppModules['app'] | undefined {
  const consumer = new ModulesConsumer(outlet, () => {});
  consumer.connect();
  const app = consumer.modules?.app;
  consumer.disconnect();
  return app;
}

/** An outlet restarts only the app that it shows, so one that is kept alive has to wait for its return. */
function restartWhenShown(app: AppModules['app'], appKey: string): void {
  let waiting: AppInstance[] | undefined;
  const subscription = app.instances$.subscribe((instances) => {
    waiting ??= instances.filter((instance) => instance.appKey === appKey && instance.state === 'hidden');
    // The outlet is still in the middle of the change that is being reported.
    inMicrotask(look);
  });
  function look(): void {
    for (const { modules } of waiting?.filter(({ state }) => state === 'ready') ?? []) {
      const outlet = outletsIn(document).find((each) => each.modules === modules);
      if (outlet) restart(outlet);
    }
    waiting = waiting?.filter(({ state }) => state === 'hidden');
    if (!waiting?.length) subscription.unsubscribe();
  }
}

/** The keys under which an entry runs. An override may have put it in the place of any app. */
function keysOf(app: AppModules['app'], entryUrl: string): Set<string> {
  let running: readonly AppInstance[] = [];
  app.instances$.subscribe((instances) => (running = instances)).unsubscribe();
  const own = running.filter(({ manifest }) => manifest?.build.entryPoint === entryUrl);
  return new Set(own.map(({ appKey }) => appKey));
}

/** Mounts an entry's app afresh wherever it is. It uses only what outlets offer to any page, so any portal will do. */
export function remount(entryUrl: string): void {
  const outlets = outletsIn(document);
  const keys = new Set<string | null>();
  for (const app of new Set(outlets.flatMap((outlet) => appModuleAround(outlet) ?? []))) {
    for (const appKey of keysOf(app, entryUrl)) {
      keys.add(appKey);
      restartWhenShown(app, appKey);
    }
  }
  for (const outlet of outlets) if (keys.has(outlet.app)) restart(outlet);
}
