/** Tells requests apart. It guards nothing, so it need not be a costly UUID, and small integers print fastest. */
export function newId(): string {
  const half = (): string => ((Math.random() * 2 ** 30) | 0).toString(36);
  return half() + half();
}
