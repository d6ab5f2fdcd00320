// All that a mount knows of the ways to run an app. They are in ../kinds/.
import type { AppEnv, AppModuleInitiator, AppModules } from '../../../modules/app/contract.ts';
import type { Reconfigure } from '../../../modules/app/late-configure.ts';
import type { AppManifest } from '../../../modules/app/manifest.ts';

/** One way to run an app. */
export interface Kind {
  /** Starts the app's download ahead of need, and runs none of its code. */
  prefetch(manifest: AppManifest): void;
  /** Downloads all that the app needs. The result may never be started, so it must show nothing yet. */
  load(site: Site): Promise<LoadedApp>;
  /**
   * Gives up on a download, so that the next `load` starts another and does not wait for this one.
   * Returns the download if it is still under way, since it may yet arrive.
   */
  abandon(manifest: AppManifest): Promise<unknown> | undefined;
}

export type KindOf = (manifest: AppManifest) => Kind;

/** Which app is to be shown, and where. */
export interface Site {
  manifest: AppManifest;
  frame: HTMLElement;
  parent: AppModules;
}

/** An app of any kind, as an element and the configuration of its modules. */
export interface App {
  configure?: AppModuleInitiator;
  createElement(setting: AppSetting): AppHostElement;
}

export interface LoadedApp extends App {
  placement: Placement;
  /** The app is about to be configured. `life` aborts when it has ended. */
  onStart?(life: AbortSignal, onWarning: (warning: Error) => void): void;
  /** The app's modules have started. `remount` ends this mount, and has the outlet make another. */
  onConfigured?(modules: AppModules, remount: () => void): void;
  /** The app has rendered for the first time. */
  onReady?(): void;
}

/** Where an app's element goes, and what the app brings to the page along with it. */
export interface Placement {
  /** For the app's dialogs and menus. */
  readonly overlayRoot?: HTMLElement;
  /** The app is about to be configured. `life` aborts when it has ended, even if it was never connected. */
  onStart?(life: AbortSignal): void;
  /** Connects the element at once, by calling `append` with its parent. */
  connect(element: HTMLElement, append: (parent: HTMLElement) => void): void | Promise<void>;
  /** The outlet may have moved. */
  followOutlet?(): void;
  setHidden(hidden: boolean): void;
  remove(): void;
}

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
