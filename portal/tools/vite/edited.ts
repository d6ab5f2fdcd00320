import type MagicString from 'magic-string';

export interface Edited {
  code: string;
  map: string | null;
}

/** What a plugin's hook returns for its edits. A map takes time to make, so only whoever uses one gets one. */
export function edited(code: MagicString, wantsMap: boolean): Edited | undefined {
  if (!code.hasChanged()) return undefined;
  return { code: code.toString(), map: wantsMap ? code.generateMap({ hires: 'boundary' }).toString() : null };
}
