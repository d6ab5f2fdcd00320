import { noteAdopted, setAdopted } from '../dom/dom.ts';
import { keepModalsClosed } from '../dom/modals.ts';
import type { Placement } from '../mount/kind.ts';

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
