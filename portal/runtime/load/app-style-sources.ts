import type { AppManifest } from '../../../modules/app/manifest.ts';
import type { EntryModule } from './loader.ts';

export interface SheetAddress {
  url: string;
  integrity?: string;
  credentials?: AppManifest['build']['credentials'];
}

/** A development server has text in place of a file, and new text after each edit. */
export interface SheetText {
  css: string;
  onChange?: (listener: (css: string) => void) => void;
}

export type StyleSource = SheetAddress | SheetText;

/**
 * The export `porticoStyles`, by which an entry from the build plugin names the CSS that its code imports.
 * Builds of every age write it, so fields are only ever added.
 */
export type ImportedStyles = StyleSource & {
  /** The entry's element class puts this CSS in its shadow root by itself. */
  selfAdopted?: boolean;
};

export function importedStylesOf(entry: EntryModule, { build }: AppManifest): ImportedStyles[] {
  const imported = entry.porticoStyles as ImportedStyles | undefined;
  return imported ? [{ credentials: build.credentials, ...imported }] : [];
}

export function listedStylesOf({ build: { styles = [], credentials } }: AppManifest): SheetAddress[] {
  return styles.map((url) => ({ url, credentials }));
}
