import type { AppModules } from '../../../../modules/app/contract.ts';
import { bookmarksOf } from '../../../../modules/bookmark/provider.ts';
import { extend } from './extend.ts';

const CALLS = [
  'getBookmark',
  'getAllBookmarks',
  'setCurrentBookmark',
  'createBookmark',
  'updateBookmark',
  'deleteBookmark',
  'addBookmarkToFavorites',
  'removeBookmarkAsFavorite',
  'isBookmarkInFavorites',
] as const;

/** `fusion.modules.bookmark`. Fusion has each call with and without `Async`. Here both give a promise. */
export function bookmarksFor(modules: AppModules): object {
  const provider = bookmarksOf(modules);
  return extend(
    provider,
    Object.fromEntries(CALLS.map((name) => [`${name}Async`, provider[name].bind(provider)])),
  );
}
