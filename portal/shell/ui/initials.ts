/** The first letters of the first two words. */
export function initialsOf(name: string): string {
  const words = name.match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}'’]*/gu) ?? [name];
  const letters = words.slice(0, 2).map(([first]) => first);
  return letters.join('').toUpperCase();
}
