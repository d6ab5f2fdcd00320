/** Tells requests apart in logs. It guards nothing, so it need not be a costly UUID. */
export function newId(): string {
  return Math.random().toString(36).slice(2);
}
