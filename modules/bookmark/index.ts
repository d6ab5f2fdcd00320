import type { ModuleRegistrar } from '../core/configurator.ts';
import type { Module } from '../core/types.ts';
import { findScope } from '../user-data/scope.ts';
import { BookmarkProvider } from './provider.ts';

export { UserDataError } from '../user-data/errors.ts';
export type { UserDataStatus } from '../user-data/store.ts';
export { BookmarkProvider } from './provider.ts';
export type * from './types.ts';

export type BookmarkModule = Module<'bookmark', BookmarkProvider>;

export const bookmarkModule: BookmarkModule = {
  name: 'bookmark',
  initialize: async (args) =>
    new BookmarkProvider(
      await findScope(args),
      await args.requireInstance('navigation'),
      args.hasModule('context') ? await args.requireInstance('context') : undefined,
    ),
};

/**
 * Gives an app, or the portal, `modules.bookmark`.
 *
 * @example
 * export const configure: AppModuleInitiator = (configurator) => enableBookmark(configurator);
 */
export function enableBookmark(configurator: ModuleRegistrar): void {
  configurator.addConfig({ module: bookmarkModule });
}

declare module '../core/types.ts' {
  interface Modules {
    bookmark: BookmarkModule;
  }
}
