export type { ListSource, PortalConfig } from './root/config.ts';
export type { PortalConfigurator } from './configurator.ts';
export type { Platform, PortalInitiator } from './root/platform.ts';
export { defineRuntimeElements } from './elements.ts';
export { prefetchApp } from './kinds/index.ts';
export { AppOutlet } from './outlet/outlet.ts';
export { PorticoRoot } from './root/root-element.ts';
export type { LoadState } from './root/root-tree.ts';
