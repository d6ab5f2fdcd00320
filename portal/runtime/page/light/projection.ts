import { build } from '../../dom/dom.ts';

/** The shadow hosts around a node, from the nearest to the one that is in the document. */
export function hostsAround(node: Node): Element[] {
  const root = node.getRootNode();
  return root instanceof ShadowRoot ? [root.host, ...hostsAround(root.host)] : [];
}

/** Holds the id that an element of a hidden app has given up. */
const YIELDED_ID = 'data-portico-id';

/** `moveBefore` keeps iframes and all other state, but a custom element takes it for a removal unless it opts out. */
const noticesMove = (element: Element): boolean =>
  !('connectedMoveCallback' in element) &&
  ('connectedCallback' in element || 'disconnectedCallback' in element || !!element.shadowRoot);

/** html2canvas does not follow a slot that is itself assigned to a slot, so each has an element around it. */
function buildRelay(name: string): HTMLElement {
  const relay = build('span', { slot: name }, build('slot', { name }));
  relay.style.cssText = 'all: unset; display: contents';
  return relay;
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
  #relays: HTMLElement[] = [];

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
    for (const spare of this.#relays.splice(hosts.length)) spare.remove();
    this.#relays = hosts.map((_, index) => this.#relays[index] ?? buildRelay(this.#name));

    const parents = [this.#frame, ...hosts];
    [...this.#relays, this.#content].forEach((link, index) => {
      const parent = parents[index] as Element;
      // Not appended: if a Lit template ends in an expression, Lit removes what follows it when that changes.
      if (link.parentNode !== parent) parent.prepend(link);
      if (parent.shadowRoot?.slotAssignment === 'manual')
        this.#relays[index - 1]?.querySelector('slot')?.assign(link);
    });
  }

  /**
   * An id names the first element that has it, which may be in a hidden app. So the app that shows moves in front
   * of those. Where it cannot move unnoticed, they give up the ids that it has too, until the next app shows.
   */
  claimIds(): void {
    const root = this.#content;
    const roots = [...(root.parentElement?.querySelectorAll(':scope > portico-html') ?? [])];
    for (const element of roots.flatMap((each) => [...each.querySelectorAll(`[${YIELDED_ID}]`)])) {
      element.id ||= element.getAttribute(YIELDED_ID) as string;
      element.removeAttribute(YIELDED_ID);
    }
    const ahead = roots.slice(0, roots.indexOf(root)).filter((other) => !other.checkVisibility());
    if (!ahead[0]) return;
    if ('moveBefore' in root && ![...root.querySelectorAll('*')].some(noticesMove))
      return root.parentElement?.moveBefore(root, ahead[0]);
    const ids = new Set(Array.from(root.querySelectorAll('[id]'), ({ id }) => id));
    for (const element of ahead.flatMap((other) => [...other.querySelectorAll('[id]')])) {
      if (!ids.has(element.id)) continue;
      element.setAttribute(YIELDED_ID, element.id);
      element.removeAttribute('id');
    }
  }

  remove(): void {
    this.#content.remove();
    for (const relay of this.#relays.splice(0)) relay.remove();
  }
}
