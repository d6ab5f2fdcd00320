export { buildApp, type BuildAppOptions } from './build-app.ts';
export type { SharedLibraries } from './libraries.ts';
export { portico, type PorticoOptions } from './plugin.ts';
export { porticoSite, type PorticoSiteOptions } from './site-plugin.ts';
