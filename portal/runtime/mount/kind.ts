import type { AppEnv, AppModuleInitiator, AppModules } from '../../../modules/app/contract.ts';
import type { Reconfigure } from '../../../modules/app/late-configure.ts';

export interface AppHostElement extends HTMLElement {
  modules?: AppModules;
  env?: AppEnv;
  /** Lit's promise of the current render. */
  updateComplete?: Promise<unknown>;
}

/** What an app's element is made with. */
export interface AppSetting {
  modules: AppModules;
  /** The modules of the portal, or of the app around this one. */
  parent: AppModules;
  env: AppEnv;
  /** Aborts as the unmount begins, while the element is still in the page and the modules still work. */
  ending: AbortSignal;
  /** Takes a failure that the app outlives, or that comes too late to show. */
  onError: (error: unknown) => void;
  /** Replaces `modules`, here and on the element. Only until the first render has finished. */
  reconfigure: Reconfigure;
}

/** An entry of any kind, in the one form that a mount runs. */
export interface LoadedApp {
  configure?: AppModuleInitiator;
  createElement(setting: AppSetting): AppHostElement;
}
