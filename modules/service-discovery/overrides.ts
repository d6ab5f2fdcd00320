/** The `sessionStorage` key of the overrides: JSON of the form `{ [key]: { url?, scopes? } }`. */
export const serviceOverridesKey = 'overriddenServiceDiscoveryUrls';

/** The overrides as they are stored right now. */
export function storedOverrides(): string | null | undefined {
  try {
    return sessionStorage.getItem(serviceOverridesKey);
  } catch {
    return undefined;
  }
}
