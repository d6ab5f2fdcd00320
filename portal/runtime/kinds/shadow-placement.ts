import type { AppModules } from '../../../modules/app/contract.ts';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import { noteAdopted, setAdopted } from '../dom/dom.ts';
import { keepModalsClosed } from '../dom/modals.ts';
import type { EntryModule } from '../load/loader.ts';
import { importedStylesOf, listedStylesOf } from '../load/app-style-sources.ts';

const loadShadowSheets = lazyPart('its support for stylesheets', () => import('../load/shadow-styles.ts'));

/** Which app is to be shown, and where. */
export interface Site {
  manifest: AppManifest;
  frame: HTMLElement;
  parent: AppModules;
}

/** Where an app's element goes, and what the app brings to the page along with it. */
export interface Placement {
  /** Connects the element at once, by calling `append` with its parent. */
  connect(element: HTMLElement, append: (parent: HTMLElement) => void): void | Promise<void>;
  /** The app has rendered for the first time. */
  onReady?(): void;
  /** The outlet may have moved. */
  followOutlet?(): void;
  setHidden(hidden: boolean): void;
  remove(): void;
}

/** The sheets that the runtime must put in an app's shadow root. For most apps there are none. */
export async function loadShadowStyles(entry: EntryModule, manifest: AppManifest): Promise<CSSStyleSheet[]> {
  const imported = importedStylesOf(entry, manifest).filter(({ selfAdopted }) => !selfAdopted);
  const sources = [...listedStylesOf(manifest), ...imported];
  if (sources.length === 0) return [];
  const { shadowSheetsFor } = await loadShadowSheets();
  return shadowSheetsFor(sources, manifest.build.version);
}

/** Puts an app straight into its frame, in the outlet's shadow root. */
export class ShadowPlacement implements Placement {
  readonly #frame: HTMLElement;
  readonly #root: ShadowRoot;
  readonly #sheets: CSSStyleSheet[];
  /** The sheets that an element with no shadow root of its own has in the outlet's. */
  #adopted: CSSStyleSheet[] = [];
  #allowModals?: () => void;

  constructor(frame: HTMLElement, sheets: CSSStyleSheet[]) {
    this.#frame = frame;
    this.#root = frame.getRootNode() as ShadowRoot;
    this.#sheets = sheets;
  }

  connect(element: HTMLElement, append: (parent: HTMLElement) => void): void {
    const connect = (): void => {
      // Before, for an app that measures itself as it connects. And after, since Lit makes its root only then.
      if (element.shadowRoot) setAdopted(element.shadowRoot, this.#sheets, true);
      append(this.#frame);
      setAdopted(element.shadowRoot ?? this.#root, this.#sheets, true);
    };
    noteAdopted(this.#root, connect, (sheets) => (this.#adopted = sheets));
  }

  setHidden(hidden: boolean): void {
    this.#allowModals?.();
    this.#allowModals = hidden ? keepModalsClosed(this.#frame) : undefined;
    setAdopted(this.#root, this.#adopted, !hidden);
    for (const { sheet } of this.#frame.querySelectorAll<HTMLStyleElement>('style, link')) {
      if (sheet) sheet.disabled = hidden;
    }
  }

  remove(): void {
    this.#allowModals?.();
    setAdopted(this.#root, this.#adopted, false);
  }
}
