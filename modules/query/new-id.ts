// Another copy of the package may write to the same cache, so a count alone would not do.
const COPY = Math.random().toString(36).slice(2, 8);
let count = 0;

/** Tells requests apart. It guards nothing, so it need not be a costly UUID. */
export function newId(): string {
  return `${COPY}-${++count}`;
}
