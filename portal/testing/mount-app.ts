import type { AppEnv, AppModuleInitiator, AppModules } from '../../modules/app/contract.ts';
import { parseManifest } from '../../modules/app/manifest.ts';
import type { FrameworkEvent } from '../../modules/event/event.ts';
import {
  type AppHostElement,
  assignProps,
  connectElement,
  elementClassOf,
} from '../runtime/app-element-class.ts';
import { defineRuntimeElements } from '../runtime/elements.ts';
import { ModulesProvider } from '../runtime/modules-protocol.ts';
import { startApp } from '../runtime/start-app.ts';
import { type ParentOptions, startParentTree } from './parent-tree.ts';

export interface MountAppOptions extends ParentOptions {
  /** The id of the item that the portal has chosen when the app starts. */
  contextId?: string;
  /** The route at which the app starts, within its own. */
  path?: string;
  props?: AppEnv['props'];
  /** Fields of the app's manifest, such as `config`. */
  manifest?: object;
}

export interface MountedApp<TElement extends HTMLElement = HTMLElement> {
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
  /** Chooses in the portal, by id, and waits until the app has followed and rendered. `null` clears. */
  setContext(id: string | null): Promise<void>;
  setProps(props: AppEnv['props']): Promise<void>;
  /** Waits until the app has resolved its context and rendered. It does not wait for the app's requests. */
  settled(): Promise<void>;
  unmount(): Promise<void>;
}

type AppClass<TElement> = (new () => TElement) & { configure?: AppModuleInitiator };

async function settle({ context }: AppModules, element: AppHostElement): Promise<void> {
  await new Promise<void>((resolve) => {
    const subscription = context.status$.subscribe({
      next(status): void {
        if (status === 'resolving') return;
        queueMicrotask(() => subscription.unsubscribe());
        resolve();
      },
      complete: resolve,
    });
  });
  // Lit's promise gives false when that render asked for another.
  while ((await element.updateComplete) === false);
}

/**
 * Mounts an app in the document, under a real parent tree that lives in memory. Takes the element class
 * or the whole entry module. Rejects with what the app threw, and then leaves nothing behind.
 */
export async function mountApp<TElement extends HTMLElement>(
  app: AppClass<TElement> | { default: AppClass<TElement>; configure?: AppModuleInitiator },
  options: MountAppOptions = {},
): Promise<MountedApp<TElement>> {
  const entry = typeof app === 'function' ? { default: app, configure: undefined } : app;
  const baseUrl = document.baseURI.startsWith('http') ? document.baseURI : 'http://localhost/';
  const origin = { source: 'mountApp', baseUrl };
  const build = { version: '0.0.0', entryPoint: 'app.js' };
  const manifest = parseManifest({ appKey: 'test', displayName: 'Test', build, ...options.manifest }, origin);

  const life = new AbortController();
  const frame = document.createElement('div');
  const provider = new ModulesProvider(frame);
  const started: AppModules[] = [];
  const events: FrameworkEvent[] = [];
  const errors: unknown[] = [];
  const unmount = async (): Promise<void> => {
    provider.set(undefined);
    frame.remove();
    life.abort();
    for (const modules of started.splice(0).reverse()) await modules.dispose();
  };

  try {
    const parent = await startParentTree(options, origin, (event) => void events.push(event), life.signal);
    started.push(parent);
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
    let env: AppEnv = { manifest, config, basename, props: options.props ?? {}, signal: life.signal };

    defineRuntimeElements();
    const ElementClass = elementClassOf(entry, manifest);
    const configure = ElementClass.configure?.bind(ElementClass) ?? entry.configure;
    const modules = await startApp({
      parent,
      env,
      routed: true,
      configure,
      onError: (error) => void errors.push(error),
    });
    started.push(modules);

    const element = Object.assign(new ElementClass() as TElement, { modules, env });
    assignProps(element, env.props);
    provider.set(modules);
    modules.navigation.interceptLinks(frame);
    document.body.append(frame);
    connectElement(frame, element);
    const settled = (): Promise<void> => settle(modules, element);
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
      setProps(props): Promise<void> {
        const previous = env.props;
        element.env = env = { ...env, props };
        assignProps(element, props, previous);
        return settled();
      },
    };
  } catch (error) {
    await unmount();
    throw error;
  }
}
