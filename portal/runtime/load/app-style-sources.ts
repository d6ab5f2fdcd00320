import type { AppManifest } from '../../../modules/app/manifest.ts';
import { probeScript } from '../../../modules/support/script-download.ts';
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

/** Asks the server why a sheet did not arrive. */
export async function sheetFailure({ url, credentials }: SheetAddress): Promise<Error> {
  // The probe expects a script, so it finds fault with a good stylesheet too.
  const { problem, response } = (await probeScript(url, credentials)) ?? {};
  const isThere = response?.ok && response.headers.get('content-type')?.includes('css');
  const explanation = isThere
    ? "was refused. Check the page's Content Security Policy, and deploy it together with the app's entry."
    : `${problem?.replace('not JavaScript', 'not CSS') ?? 'is not CSS'}. Check its address, and that its server allows this origin (CORS).`;
  // These two fields tell an outlet whether to try again by itself.
  return Object.assign(new Error(`the stylesheet ${url} ${explanation}`), {
    response,
    transient: !response || (response.ok && !isThere) ? true : undefined,
  });
}
