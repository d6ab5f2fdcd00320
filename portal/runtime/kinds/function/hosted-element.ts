import type { AppEnv, AppModules } from '../../../../modules/app/contract.ts';
import type { AppManifest } from '../../../../modules/app/manifest.ts';
import { defineAppElement, freeTagFor } from '../../dom/definitions.ts';
import { build } from '../../dom/dom.ts';
import type { AppHostElement, AppSetting } from '../../mount/kind.ts';

export interface RunningApp {
  /** Settles when the app has rendered for the first time. */
  started: Promise<unknown>;
  /** Tells the app that `setting.env.props` has changed. */
  update?(): Promise<unknown>;
}

/** Starts an app in `container`. It must end the app when `setting.ending` aborts. */
export type StartApp = (container: HTMLElement, setting: AppSetting) => RunningApp;

/** The element of an app whose entry has no element class. */
export class HostedElement extends HTMLElement implements AppHostElement {
  declare modules: AppModules;
  updateComplete?: Promise<unknown>;
  #props: AppEnv['props'] = {};
  #setting?: AppSetting;
  #start?: () => RunningApp;
  #running?: RunningApp;

  static create(start: StartApp, given: AppSetting, dom: AppManifest['dom']): HostedElement {
    if (!customElements.getName(HostedElement)) defineAppElement(freeTagFor('content'), HostedElement);
    const element = new HostedElement();
    // The app is handed its `env` only once, so that one object must keep up with the outlet's props.
    const env: AppEnv = {
      ...given.env,
      get props() {
        return element.#props;
      },
    };
    const reconfigure: AppSetting['reconfigure'] = async (configure) => {
      element.modules = await given.reconfigure(configure);
      return element.modules;
    };
    const setting = { ...given, env, reconfigure };
    const container = dom === 'light' ? element : element.#shadowContainer();
    element.modules = given.modules;
    element.#props = given.env.props;
    element.#setting = setting;
    element.#start = () => start(container, setting);
    return element;
  }

  get env(): AppEnv {
    return this.#setting?.env as AppEnv;
  }
  set env({ props }: AppEnv) {
    this.#props = props;
    this.updateComplete = this.#running?.update?.().catch(this.#setting?.onError) ?? this.updateComplete;
  }

  /** An element that is being moved, or a copy that the page made of one, starts nothing. */
  connectedCallback(): void {
    if (this.#running || !this.#start) return;
    this.#running = this.#start();
    this.updateComplete = this.#running.started;
  }

  /** Tells the browser, and a light app's root, that `moveBefore` does not disturb this element. */
  connectedMoveCallback(): void {}

  /** Frameworks want an element to render in, and a shadow root is none. */
  #shadowContainer(): HTMLElement {
    const container = build('div');
    container.style.height = '100%';
    return this.attachShadow({ mode: 'open' }).appendChild(container);
  }
}
