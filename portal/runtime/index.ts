export type { ListSource, PortalConfig } from './config.ts';
export type { PortalConfigurator, PortalInitiator } from './configurator.ts';
export { defineRuntimeElements } from './elements.ts';
export { prefetchApp } from './loader.ts';
export { AppOutlet } from './outlet.ts';
export { PorticoRoot } from './root-element.ts';
export type { LoadState } from './root-tree.ts';
