/** Ctrl+K or Cmd+K. An app that uses the shortcut itself, as editors do for links, keeps it by preventing the default. */
export function isPaletteKey(event: KeyboardEvent): boolean {
  const { key, code, ctrlKey, metaKey, altKey, shiftKey } = event;
  if (!(ctrlKey || metaKey) || altKey || shiftKey || event.defaultPrevented) return false;
  // A layout with no Latin letters has the shortcut where K would be.
  return /^[ -~]$/.test(key) ? key.toLowerCase() === 'k' : code === 'KeyK';
}
