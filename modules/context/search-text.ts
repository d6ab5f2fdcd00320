import type { ContextItem } from './types.ts';

const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** All that an item is found by, without case and accents. */
export function searchTextOf({ title, subTitle, externalId, id }: ContextItem): string {
  return fold([title, subTitle, externalId, id].join(' '));
}

/** Tests whether such a text holds each word that was typed. */
export function matcherFor(typed: string): (searchText: string) => boolean {
  const words = fold(typed).split(/\s+/);
  return (searchText) => words.every((word) => searchText.includes(word));
}
