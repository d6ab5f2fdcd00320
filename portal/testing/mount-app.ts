import type { AppEnv, AppModuleInitiator, AppModules, RenderApp } from '../../modules/app/contract.ts';
import { type AppManifest, parseManifest } from '../../modules/app/manifest.ts';
import type { Origin } from '../../modules/documents/validate.ts';
import type { FrameworkEvent } from '../../modules/event/event.ts';
import { defineRuntimeElements } from '../runtime/elements.ts';
import { provideEntry } from '../runtime/load/loader.ts';
import { checkRequirements } from '../runtime/mount/provided-modules.ts';
import { AppRun } from './app-run.ts';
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
  /** The app's element. This, `root` and `modules` are new ones after a reset by `resetOnContextChange`. */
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

/**
 * Mounts an app in the document, under a real parent tree that lives in memory. Takes the element class,
 * the render function, the whole entry module, or the `URL` of a page to frame. Rejects with what the app threw, and then leaves nothing behind.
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
  app: AppSource<TElement> | URL,
  options: MountAppOptions = {},
): Promise<MountedApp<TElement>> {
  const entry = app instanceof URL ? {} : entryOf(app);
  const baseUrl = document.baseURI.startsWith('http') ? document.baseURI : 'http://localhost/';
  const origin = { source: 'mountApp', baseUrl };
  const build = { version: '0.0.0', entryPoint: 'app.js' };
  const page = app instanceof URL && { dom: 'frame', build: { entryPoint: app.href } };
  const fields = { appKey: 'test', displayName: 'Test', build, ...options.manifest, ...page };
  const manifest = parseManifest(fields, origin);

  const portalLife = new AbortController();
  const frame = document.createElement('div');
  const events: FrameworkEvent[] = [];
  const errors: unknown[] = [];
  let parent: AppModules | undefined;
  let run: AppRun<TElement> | undefined;
  const unmount = async (): Promise<void> => {
    const ending = run?.end();
    frame.remove();
    portalLife.abort();
    await ending;
    await parent?.dispose();
  };

  try {
    const nested = Object.entries(options.nested ?? {}).map(([key, source]) => provide(key, source, origin));
    const apps = [...nested, ...(options.apps ?? [])];
    const onEvent = (event: FrameworkEvent): void => void events.push(event);
    const portal = (parent = await startParentTree({ ...options, apps }, origin, onEvent, portalLife.signal));
    checkRequirements(manifest, portal);
    const choose = (id: string | null): Promise<unknown> =>
      id === null
        ? portal.context.clearCurrentContext()
        : portal.context.setCurrentContextByIdAsync(id, { validate: true, resolve: true });
    if (options.contextId) await choose(options.contextId);

    const basename = `/apps/${manifest.appKey}`;
    await portal.navigation.navigate(`${basename}/${options.path?.replace(/^\//, '') ?? ''}`, {
      replace: true,
    });

    defineRuntimeElements();
    document.body.append(frame);
    const onError = (error: unknown): void => void errors.push(error);
    let starting: Promise<void>;
    const begin = (props: AppEnv['props']): AppRun<TElement> => {
      const begun = new AppRun<TElement>({
        entry,
        manifest,
        basename,
        props,
        parent: portal,
        frame,
        onError,
        remount,
      });
      starting = begun.start();
      return (run = begun);
    };
    const remount = (): void => {
      void present.end();
      present = begin(present.env.props);
      starting.catch(onError);
    };
    let present = begin(options.props ?? {});
    const settled = async (): Promise<void> => {
      for (let awaited; awaited !== present; ) {
        awaited = present;
        await starting;
        await awaited.settled();
      }
    };
    await settled();

    return {
      get element() {
        return present.element;
      },
      get root() {
        return present.element.shadowRoot ?? present.element;
      },
      get modules() {
        return present.modules;
      },
      parent: portal,
      events,
      errors,
      settled,
      unmount,
      setContext: (id) => choose(id).then(settled),
      setHidden(hidden): Promise<void> {
        present.visibility.setHidden(hidden);
        return settled();
      },
      setProps(props): Promise<void> {
        present.setProps(props);
        return settled();
      },
    };
  } catch (error) {
    await unmount();
    throw error;
  }
}
