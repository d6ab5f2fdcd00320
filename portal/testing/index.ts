export { type MountAppOptions, type MountedApp, mountApp } from './mount-app.ts';
export type { ServiceHandler } from './services.ts';
