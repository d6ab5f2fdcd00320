import { build, noteAdopted, setAdopted } from '../dom/dom.ts';
import { keepModalsClosed } from '../dom/modals.ts';
import type { Placement } from '../mount/kind.ts';

/** Puts an app straight into its frame, in the outlet's shadow root. */
export class ShadowPlacement implements Placement {
  readonly overlayRoot = build('div');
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
    // The app's own shadow root is not ours to add to, so its overlays get another with the same sheets.
    const holder = this.#frame.appendChild(build('div'));
    const overlays = holder.attachShadow({ mode: 'open' });
    holder.style.display = overlays.appendChild(this.overlayRoot).style.display = 'contents';
    const connect = (): void => {
      // Before, for an app that measures itself as it connects. And after, since Lit makes its root only then.
      if (element.shadowRoot) setAdopted(element.shadowRoot, this.#sheets, true);
      append(this.#frame);
      setAdopted(element.shadowRoot ?? this.#root, this.#sheets, true);
    };
    noteAdopted(this.#root, connect, (sheets) => (this.#adopted = sheets));
    overlays.adoptedStyleSheets = (element.shadowRoot ?? this.#root).adoptedStyleSheets;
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
