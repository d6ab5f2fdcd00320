// A kind of app that downloads nothing, under a real tree and a fake clock, for the rules of mounting and recovery.
import { type Clock, install } from '@sinonjs/fake-timers';
import type { AppModules } from '../../../modules/app/contract.ts';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import type { PortalInitiator } from '../root/platform.ts';
import type { Kind, LoadedApp, Site } from '../mount/kind.ts';
import { parseConfig } from '../root/config.ts';
import { startPortal } from '../root/start-portal.ts';

type Parts = Partial<LoadedApp>;

/** Notes what is asked of it and of its apps in `log`, such as "load a 1" or "connect a". */
export class FakeKind implements Kind {
  readonly log: string[] = [];
  /** What the next downloads come to: the parts of the app that are not the usual ones. */
  download: (manifest: AppManifest) => Parts | Promise<Parts> = () => ({});
  #underWay?: Promise<Parts>;

  prefetch(): void {}

  async load({ manifest, frame }: Site): Promise<LoadedApp> {
    const note = (step: string): void => void this.log.push(`${step} ${manifest.appKey}`);
    this.log.push(`load ${manifest.appKey} ${manifest.build.version}`);
    this.#underWay = Promise.resolve(this.download(manifest));
    const parts = await this.#underWay.finally(() => (this.#underWay = undefined));
    return {
      configure: (configurator) => configurator.onInitialized(() => note('configure')),
      createElement: ({ modules, env }) => Object.assign(document.createElement('div'), { modules, env }),
      placement: {
        connect(_element, append): void {
          note('connect');
          append(frame);
        },
        setHidden: (hidden) => note(hidden ? 'hide' : 'show'),
        remove: () => note('remove'),
      },
      ...parts,
    };
  }

  abandon({ appKey }: AppManifest): Promise<unknown> | undefined {
    this.log.push(`abandon ${appKey}`);
    return this.#underWay;
  }
}

export function listing(appKey: string, { build, ...extra }: { build?: object } = {}): object {
  return { appKey, displayName: appKey, ...extra, build: { version: '1', entryPoint: '/nothing', ...build } };
}

export interface Stage {
  parent: AppModules;
  clock: Clock;
  kind: FakeKind;
  /** Where a mount's frame goes. */
  container: HTMLElement;
  /** The reports so far, as "level phase: message". */
  reports: string[];
  close(): Promise<void>;
}

export async function openStage(config: object, configure?: PortalInitiator): Promise<Stage> {
  const parent = await startPortal(parseConfig(config, { source: 'test', baseUrl: location.href }), {
    configure,
  });
  const reports: string[] = [];
  parent.app.error$.subscribe(({ level, phase, error }) =>
    reports.push(`${level} ${phase}: ${(error as Error).message}`),
  );
  const container = document.body.appendChild(document.createElement('div'));
  const clock = install({ toFake: ['setTimeout', 'clearTimeout'] });
  async function close(): Promise<void> {
    clock.uninstall();
    container.remove();
    await parent.dispose();
  }
  return { parent, clock, kind: new FakeKind(), container, reports, close };
}
