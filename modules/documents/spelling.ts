/** Whether `edits` insertions, deletions or replacements turn one word into the other. */
function isNear(a: string, b: string, edits: number): boolean {
  if (!a || !b) return a.length + b.length <= edits;
  if (a[0] === b[0]) return isNear(a.slice(1), b.slice(1), edits);
  const [restA, restB] = [a.slice(1), b.slice(1)];
  return (
    edits > 0 &&
    (isNear(restA, b, edits - 1) || isNear(a, restB, edits - 1) || isNear(restA, restB, edits - 1))
  );
}

/** The name that `word` is probably a misspelling of. */
export function likelyMeant(word: string, names: Iterable<string>): string | undefined {
  return [...names].find((name) => isNear(word.toLowerCase(), name.toLowerCase(), name.length > 4 ? 2 : 1));
}

/**
 * Reads the fields of an object that a person wrote. A known key may have spaces around it, and counts as absent
 * if it is null, as many serializers write it. Other keys are kept, and `onTypo` hears of likely misspellings.
 */
export function readFields(
  record: object,
  known: readonly string[],
  onTypo: (key: string, advice: string) => void,
): Record<string, unknown> {
  const fields = Object.entries(record).flatMap(([written, value]): [string, unknown][] => {
    const key = Object.hasOwn(record, written.trim()) ? written : written.trim();
    if (known.includes(key)) return value === null ? [] : [[key, value]];
    const meant = likelyMeant(key, known);
    if (meant) onTypo(written, `is not a known key. Did you mean "${meant}"?`);
    return [[written, value]];
  });
  return Object.fromEntries(fields);
}

/** Takes stray spaces off these fields, where an entry has them. */
export function trimFields(
  fields: Record<string, unknown>,
  keys: readonly string[],
): Record<string, unknown> {
  for (const key of keys) if (key in fields) fields[key] = trimmed(fields[key]);
  return fields;
}

/** Takes stray spaces off a text, or off each text of a list. Anything else is left for its own check. */
export function trimmed<T>(value: T): T {
  if (Array.isArray(value)) return value.map(trimmed) as T;
  return typeof value === 'string' ? (value.trim() as T) : value;
}
