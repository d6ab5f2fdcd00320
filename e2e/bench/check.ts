/** Fails the run, since a figure for work that was not done is worth nothing. */
export function check(what: string, actual: unknown, expected: unknown) {
  if (actual !== expected)
    throw new Error(`${what} should be ${String(expected)}, but is ${String(actual)}.`);
}
