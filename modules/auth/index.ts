export type { AuthConfigurator } from './configurator.ts';
export { AuthError, type AuthErrorReason } from './errors.ts';
export { type AuthModule, authModule, authModule as default, enableAuth } from './module.ts';
export type * from './types.ts';
