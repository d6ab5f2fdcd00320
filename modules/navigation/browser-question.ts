/** The question about unsaved changes, where nobody has a dialog of their own for it. */
export function askInBrowser(): boolean {
  return globalThis.confirm?.('Discard your unsaved changes?') ?? false;
}
