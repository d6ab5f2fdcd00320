import { build } from '../../dom/dom.ts';

/** The shadow hosts around a node, from the nearest to the one that is in the document. */
export function hostsAround(node: Node): Element[] {
  const root = node.getRootNode();
  return root instanceof ShadowRoot ? [root.host, ...hostsAround(root.host)] : [];
}

/**
 * Shows an element in a frame that lies within shadow roots, while the element itself is in the document.
 * It becomes a child of the outermost host, and a chain of slots, one for each root, carries it inwards.
 * Layout, focus order and events all follow that chain.
 */
export class Projection {
  readonly #content: HTMLElement;
  readonly #frame: HTMLElement;
  readonly #name: string;
  #slots: HTMLSlotElement[] = [];

  constructor(content: HTMLElement, frame: HTMLElement, name: string) {
    this.#content = content;
    this.#frame = frame;
    this.#name = name;
    content.slot = name;
  }

  /** Builds the chain, or mends it after a move. What is already in its place stays there. */
  update(): void {
    if (!this.#frame.isConnected) return;
    const hosts = hostsAround(this.#frame);
    for (const spare of this.#slots.splice(hosts.length)) spare.remove();
    this.#slots = hosts.map(
      (_, index) => this.#slots[index] ?? build('slot', { name: this.#name, slot: this.#name }),
    );

    const parents = [this.#frame, ...hosts];
    [...this.#slots, this.#content].forEach((link, index) => {
      const parent = parents[index] as Element;
      // Not appended: if a Lit template ends in an expression, Lit removes what follows it when that changes.
      if (link.parentNode !== parent) parent.prepend(link);
      if (parent.shadowRoot?.slotAssignment === 'manual') this.#slots[index - 1]?.assign(link);
    });
  }

  remove(): void {
    this.#content.remove();
    for (const slot of this.#slots.splice(0)) slot.remove();
  }
}
