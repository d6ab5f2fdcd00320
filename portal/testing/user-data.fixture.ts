import { filter, firstValueFrom, NEVER, type Observable } from 'rxjs';
import type { AppEnv, AppModuleInitiator, AppModules, AppNotification } from '../../modules/app/contract.ts';
import { parseManifest } from '../../modules/app/manifest.ts';
import { enableBookmark } from '../../modules/bookmark/index.ts';
import { enableSettings } from '../../modules/settings/index.ts';
import { STORAGE } from '../../modules/user-data/browser-records.ts';
import { startApp } from '../runtime/mount/start-app.ts';
import { type ParentOptions, startParentTree } from './parent-tree.ts';

interface AppOptions {
  configure?: AppModuleInitiator;
  environment?: Record<string, unknown>;
  parent?: AppModules;
}

interface TestPortal {
  root: AppModules;
  notifications: AppNotification[];
  /** Starts an app that has `settings` and `bookmark`. */
  open(appKey: string, options?: AppOptions): Promise<AppModules>;
  /** `null` signs out. */
  switchTo(accountId: string | null): void;
}

const origin = { source: 'the test', baseUrl: 'http://localhost/' };
let life = new AbortController();

/** A portal that keeps data in the page's real `localStorage`. Two of them stand for two tabs. */
export async function startTestPortal(options: ParentOptions = {}): Promise<TestPortal> {
  const { signal } = life;
  const root = await startParentTree({ account: { id: 'planner' }, ...options }, origin, () => {}, signal);
  signal.addEventListener('abort', () => void root.dispose());
  STORAGE.set(root.app, undefined);
  const notifications: AppNotification[] = [];
  root.event.addEventListener('onNotification', ({ detail }) => void notifications.push(detail));
  return {
    root,
    notifications,
    switchTo: (id) =>
      root.auth.setTokenProvider(
        () => id ?? 'nobody',
        id === null ? id : { id, name: id, username: id, roles: [] },
      ),
    async open(appKey, { configure, environment = {}, parent = root } = {}): Promise<AppModules> {
      const build = { version: '1.0.0', entryPoint: 'app.js' };
      const env: AppEnv = {
        manifest: parseManifest({ appKey, displayName: appKey, build }, origin),
        config: { environment, endpoints: {} },
        basename: `/apps/${appKey}`,
        props: {},
        signal,
        hidden$: NEVER,
      };
      const modules = await startApp({
        parent,
        env,
        routed: true,
        onError: reportError,
        configure(configurator, args) {
          enableSettings(configurator);
          enableBookmark(configurator);
          return configure?.(configurator, args);
        },
      });
      signal.addEventListener('abort', () => void modules.dispose());
      return modules;
    },
  };
}

export function endTestPortals(): void {
  life.abort();
  life = new AbortController();
  localStorage.clear();
}

/** Leaves no room for another record. Returns a function that makes room again. */
export function fillStorage(): () => void {
  for (let size = 2 ** 22; size >= 1; size /= 2) {
    try {
      localStorage.setItem(String(size), 'x'.repeat(size));
    } catch {
      // Half as much may fit.
    }
  }
  return () => localStorage.removeItem(String(2 ** 22));
}

/** Has `localStorage` throw as it does where the user has blocked it. Returns a function that ends that. */
export function blockStorage(): () => void {
  const real = Object.getOwnPropertyDescriptor(window, 'localStorage') as PropertyDescriptor;
  Object.defineProperty(window, 'localStorage', {
    configurable: true,
    get(): never {
      throw new DOMException('Access is denied for this document.', 'SecurityError');
    },
  });
  return () => Object.defineProperty(window, 'localStorage', real);
}

export const until = <T>(stream: Observable<T>, holds: (value: T) => unknown): Promise<T> =>
  firstValueFrom(stream.pipe(filter((value) => !!holds(value))));

export const failureOf = (work: Promise<unknown>): Promise<unknown> =>
  work.then(
    () => Promise.reject(new Error('It should have failed.')),
    (error: unknown) => error,
  );

/** Lets everything run that waits for neither a timer nor the network. */
export const idle = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** The keys of the records in the browser, without the `portico.` and the basename. */
export const storedKeys = (): string[] =>
  Object.keys(localStorage)
    .map((key) => key.replace(/^portico\.(\w+):%2F/, '$1'))
    .sort();
