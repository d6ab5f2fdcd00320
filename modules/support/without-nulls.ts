/** An object's fields, without those that are null. Many serializers write an absent field so. */
export function withoutNulls(record: unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record ?? {}).filter(([, value]) => value != null));
}
