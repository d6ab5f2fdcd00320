import { type ComponentType, createElement, type ReactNode, useEffect } from 'react';
import { createRoot, type Root } from 'react-dom/client';
import type { AppEnv, AppModuleInitiator, AppModules } from '../../../modules/app/contract.ts';
import { AppContext } from './app-context.ts';

export interface ReactAppOptions {
  /** Configures the app's modules, before each mount. */
  configure?: AppModuleInitiator;
}

function Committed({ onCommit, children }: { onCommit: () => void; children?: ReactNode }): ReactNode {
  useEffect(onCommit, [onCommit]);
  return children;
}

/** Makes a component an app. It renders in a shadow root, and the outlet's `props` are its props. */
export function createReactApp<TProps extends object>(
  Component: ComponentType<TProps>,
  { configure }: ReactAppOptions = {},
): CustomElementConstructor {
  return class ReactApp extends HTMLElement {
    static readonly configure = configure;
    declare modules: AppModules;
    readonly #shadow = this.attachShadow({ mode: 'open' });
    #env?: AppEnv;
    #root?: Root;
    #committed = Promise.resolve();
    #pending?: { resolve(): void; reject(error: unknown): void };

    get env(): AppEnv | undefined {
      return this.#env;
    }
    set env(env: AppEnv | undefined) {
      this.#env = env;
      this.#render();
    }

    /** The outlet waits for this, so that an app is ready only once it shows. */
    get updateComplete(): Promise<void> {
      return this.#committed;
    }

    connectedCallback(): void {
      this.#root ??= createRoot(this.#shadow, { onUncaughtError: (error) => this.#fail(error) });
      this.#render();
    }

    /** Waits for a microtask, so that an app which is only being moved keeps its state. */
    disconnectedCallback(): void {
      queueMicrotask(() => {
        if (this.isConnected) return;
        this.#root?.unmount();
        this.#root = undefined;
        this.#commit();
      });
    }

    #render(): void {
      const env = this.#env;
      if (!this.#root || !env) return;
      if (!this.#pending) {
        this.#committed = new Promise((resolve, reject) => {
          this.#pending = { resolve, reject };
        });
      }
      const app = createElement(Component, env.props as TProps);
      const content = createElement(Committed, { onCommit: () => this.#commit() }, app);
      this.#root.render(
        createElement(AppContext, { value: { modules: this.modules, env, root: this.#shadow } }, content),
      );
    }

    #commit(): void {
      this.#pending?.resolve();
      this.#pending = undefined;
    }

    /** React has removed the whole tree. An outlet shows the error in its place, and a test gets it thrown. */
    #fail(error: unknown): void {
      const event = new ErrorEvent('portico-fail', { error, bubbles: true, cancelable: true });
      if (!this.dispatchEvent(event)) return this.#commit();
      if (this.#pending) this.#pending.reject(error);
      else reportError(error);
      this.#pending = undefined;
    }
  };
}
