import type { AppEnv, AppModuleInitiator, AppModules, RenderApp } from '../../modules/app/contract.ts';
import { type AppManifest, parseManifest } from '../../modules/app/manifest.ts';
import type { Origin } from '../../modules/documents/validate.ts';
import type { FrameworkEvent } from '../../modules/event/event.ts';
import { inMicrotask } from '../../modules/support/async.ts';
import { connectElement } from '../runtime/dom/definitions.ts';
import { assignProps } from '../runtime/mount/props.ts';
import { kindOf } from '../runtime/kinds/index.ts';
import type { AppHostElement } from '../runtime/mount/kind.ts';
import { Visibility } from '../runtime/mount/visibility.ts';
import { defineRuntimeElements } from '../runtime/elements.ts';
import { provideEntry } from '../runtime/load/loader.ts';
import { ModulesProvider } from '../runtime/dom/modules-protocol.ts';
import { checkRequirements } from '../runtime/mount/provided-modules.ts';
import { startApp } from '../runtime/mount/start-app.ts';
import { type ParentOptions, startParentTree } from './parent-tree.ts';

/** The portal that `mountApp` puts around an app, and the state in which the app starts. */
export interface MountAppOptions extends ParentOptions {
  /** The id of the item that the portal has chosen when the app starts. */
  contextId?: string;
  /** The route at which the app starts, within its own. */
  path?: string;
  /** What an outlet would pass to the app. */
  props?: AppEnv['props'];
  /** Fields of the app's manifest, such as `config`. */
  manifest?: object;
  /** The apps that this one nests, by key, each as its class or its entry module. Nothing is downloaded. */
  nested?: Record<string, AppSource>;
}

/** An app that `mountApp` has started, and the means to drive it as a portal would. */
export interface MountedApp<TElement extends HTMLElement = HTMLElement> {
  /** The app's element. */
  readonly element: TElement;
  /** The element's shadow root, or the element if it has none: where to look for what it shows. */
  readonly root: ShadowRoot | HTMLElement;
  /** The app's own modules. */
  readonly modules: AppModules;
  /** The portal's modules. */
  readonly parent: AppModules;
  /** The events that have reached the portal with no veto. */
  readonly events: readonly FrameworkEvent[];
  /** What the app's listeners and hooks have thrown. */
  readonly errors: readonly unknown[];
  /**
   * Chooses in the portal, by id, and waits until the app has followed and rendered. `null` clears.
   *
   * @example
   * await app.setContext('f1');
   */
  setContext(id: string | null): Promise<void>;
  /**
   * Replaces the app's props, and waits until it has rendered.
   *
   * @example
   * await app.setProps({ orderId: '7' });
   */
  setProps(props: AppEnv['props']): Promise<void>;
  /** Tells the app, through `env.hidden$`, that it is hidden or shown again. */
  setHidden(hidden: boolean): Promise<void>;
  /** Waits until the app has resolved its context and rendered. It does not wait for the app's requests. */
  settled(): Promise<void>;
  /** Removes the app, and disposes its modules and the portal's. Call it at the end of each test. */
  unmount(): Promise<void>;
}

type AppClass<TElement> = (new () => TElement) & { configure?: AppModuleInitiator };
type AppEntry<TElement> = { configure?: AppModuleInitiator } & (
  | { default: AppClass<TElement> | RenderApp }
  | { renderApp: RenderApp }
  | { mount: unknown; unmount: unknown }
);
type AppSource<TElement = HTMLElement> = AppClass<TElement> | RenderApp | AppEntry<TElement>;

const entryOf = <TElement>(app: AppSource<TElement>): AppEntry<TElement> =>
  typeof app === 'function' ? { default: app } : app;

function provide(appKey: string, app: AppSource, origin: Origin): AppManifest {
  // Entries are kept for the page, so each gets an address of its own.
  const build = { version: '0.0.0', entryPoint: `${crypto.randomUUID()}.js` };
  const manifest = parseManifest({ appKey, displayName: appKey, build }, origin);
  provideEntry(manifest, entryOf(app));
  return manifest;
}

async function settle({ context }: AppModules, element: AppHostElement): Promise<void> {
  await new Promise<void>((resolve) => {
    const subscription = context.status$.subscribe({
      next(status): void {
        if (status === 'resolving') return;
        inMicrotask(() => subscription.unsubscribe());
        resolve();
      },
      complete: resolve,
    });
  });
  // Lit's promise gives false when that render asked for another.
  while ((await element.updateComplete) === false);
}

/**
 * Mounts an app in the document, under a real parent tree that lives in memory. Takes the element class,
 * the render function or the whole entry module. Rejects with what the app threw, and then leaves nothing behind.
 *
 * @example
 * const app = await mountApp(Orders, {
 *   context: { items: [{ id: 'f1', type: 'facility', title: 'North quay' }] },
 *   services: { orders: () => [{ id: '7', title: 'Inspect the crane' }] },
 * });
 * await app.setContext('f1');
 * const heading = app.root.querySelector('h1')?.textContent;
 * await app.unmount();
 */
export async function mountApp<TElement extends HTMLElement>(
  app: AppSource<TElement>,
  options: MountAppOptions = {},
): Promise<MountedApp<TElement>> {
  const entry = entryOf(app);
  const baseUrl = document.baseURI.startsWith('http') ? document.baseURI : 'http://localhost/';
  const origin = { source: 'mountApp', baseUrl };
  const build = { version: '0.0.0', entryPoint: 'app.js' };
  const manifest = parseManifest({ appKey: 'test', displayName: 'Test', build, ...options.manifest }, origin);

  // The first aborts while the app is still in the document, and the second once it has been removed.
  const ending = new AbortController();
  const life = new AbortController();
  const frame = document.createElement('div');
  const provider = new ModulesProvider(frame);
  const started: { parent?: AppModules; own?: AppModules } = {};
  const events: FrameworkEvent[] = [];
  const errors: unknown[] = [];
  const unmount = async (): Promise<void> => {
    provider.set(undefined);
    ending.abort();
    frame.remove();
    life.abort();
    const { parent, own } = started;
    delete started.parent;
    delete started.own;
    await own?.dispose();
    await parent?.dispose();
  };

  try {
    const nested = Object.entries(options.nested ?? {}).map(([key, source]) => provide(key, source, origin));
    const apps = [...nested, ...(options.apps ?? [])];
    const parent = await startParentTree(
      { ...options, apps },
      origin,
      (event) => void events.push(event),
      life.signal,
    );
    started.parent = parent;
    checkRequirements(manifest, parent);
    const choose = (id: string | null): Promise<unknown> =>
      id === null
        ? parent.context.clearCurrentContext()
        : parent.context.setCurrentContextByIdAsync(id, { validate: true, resolve: true });
    if (options.contextId) await choose(options.contextId);

    const basename = `/apps/${manifest.appKey}`;
    await parent.navigation.navigate(`${basename}/${options.path?.replace(/^\//, '') ?? ''}`, {
      replace: true,
    });
    const config = { environment: {}, endpoints: {}, ...manifest.config };
    const visibility = new Visibility(parent);
    ending.signal.addEventListener('abort', () => visibility.end());
    const { hidden$ } = visibility;
    let env: AppEnv = {
      manifest,
      config,
      basename,
      props: options.props ?? {},
      signal: life.signal,
      hidden$,
    };

    defineRuntimeElements();
    const loaded = await kindOf(manifest).appOf(entry, manifest);
    const onError = (error: unknown): void => void errors.push(error);
    const start = async (configureLate?: AppModuleInitiator): Promise<AppModules> => {
      const own = await startApp({
        parent,
        env,
        routed: true,
        configure: loaded.configure,
        configureLate,
        onError,
      });
      // `makeComponent` starts the app's modules a second time, and those replace the first.
      await started.own?.dispose();
      started.own = own;
      visibility.passOnThrough(own);
      provider.set(own);
      own.navigation.interceptLinks(frame);
      return own;
    };
    let modules = await start();
    const reconfigure = async (configure: AppModuleInitiator): Promise<AppModules> =>
      (modules = await start(configure));

    const setting = { modules, parent, env, ending: ending.signal, onError, reconfigure };
    const element = loaded.createElement(setting) as TElement & AppHostElement;
    assignProps(element, env.props);
    document.body.append(frame);
    connectElement(frame, element);
    const settled = (): Promise<void> => settle(modules, element);
    await element.updateComplete;
    await settled();

    return {
      element,
      root: element.shadowRoot ?? element,
      modules,
      parent,
      events,
      errors,
      settled,
      unmount,
      setContext: (id) => choose(id).then(settled),
      setHidden(hidden): Promise<void> {
        visibility.setHidden(hidden);
        return settled();
      },
      setProps(props): Promise<void> {
        const previous = env.props;
        env = { ...env, props };
        element.env = env;
        assignProps(element, props, previous);
        return settled();
      },
    };
  } catch (error) {
    await unmount();
    throw error;
  }
}
