const CHANGES = { childList: true, subtree: true, attributeFilter: ['id', 'name'] };

/** Tells when the page's content changes, also in open shadow roots, and finds the element that a fragment names. */
export class ContentWatch {
  readonly #id?: string;
  readonly #named = new Set<Element>();
  readonly #mutations: MutationObserver;
  readonly #sizes: ResizeObserver;
  readonly #signal: AbortSignal;

  constructor(id: string | undefined, onChange: () => void, signal: AbortSignal) {
    this.#id = id;
    this.#signal = signal;
    this.#sizes = new ResizeObserver(onChange);
    this.#mutations = new MutationObserver((records) => {
      for (const { attributeName, target, addedNodes } of records) {
        for (const node of attributeName ? [target] : addedNodes) this.search(node);
      }
      onChange();
    });
    this.#mutations.observe(document.body, CHANGES);
    // Where `html` and `body` have a fixed height, only what is in them grows.
    for (const box of [document.documentElement, ...document.body.children]) this.#sizes.observe(box);
    signal.addEventListener('abort', () => {
      this.#mutations.disconnect();
      this.#sizes.disconnect();
      this.#named.clear();
    });
  }

  /** The first element with the id or name that shows. A hidden app may have the same one. */
  get target(): Element | undefined {
    return [...this.#named].find((element) => element.getClientRects().length > 0);
  }

  /** Looks through `node` and all that is below it, and watches that from now on. */
  search(node: Node): void {
    if (!(node instanceof Element) || this.#signal.aborted) return;
    for (const element of [node, ...node.querySelectorAll('*')]) {
      const { id, localName, shadowRoot } = element;
      if (id === this.#id || (localName === 'a' && element.getAttribute('name') === this.#id)) {
        this.#named.add(element);
        this.#sizes.observe(element);
      }
      if (shadowRoot) {
        this.#mutations.observe(shadowRoot, CHANGES);
        for (const child of shadowRoot.children) this.search(child);
      } else if (element.matches(':not(:defined, [is])')) {
        void customElements.whenDefined(localName).then(() => element.shadowRoot && this.search(element));
      }
    }
  }
}
